#ifndef _ALLOCA_H
#define _ALLOCA_H 1
#pragma ecpg2ts module libc

#include <bits/size.h>
void *alloca(__size);

#endif
