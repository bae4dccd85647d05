#ifndef _MALLOC_H
#define _MALLOC_H 1
#pragma ecpg2ts module libc

#include <bits/size.h>
void *malloc(__size);
void *calloc(__size, __size);
void *realloc(void *, __size);
void *reallocarray(void *, __size, __size);
void *memalign(__size, __size);
void free(void *);

#endif
