#ifndef _BITS_SIZE_H
#define _BITS_SIZE_H 1

#ifndef NULL
#define NULL ((void *)0)
#endif
typedef unsigned long size_t;

#endif
