#ifndef _SYS_TIMEB_H
#define _SYS_TIMEB_H 1
#pragma ecpg2ts module libc

#include <time.h>
struct timeb { __count time; unsigned short millitm; short timezone; short dstflag; };
int ftime(struct timeb *);

#endif
