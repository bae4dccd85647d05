#ifndef _UCHAR_H
#define _UCHAR_H 1

#include <bits/size.h>
typedef unsigned short char16_t;
typedef unsigned int char32_t;

#endif
