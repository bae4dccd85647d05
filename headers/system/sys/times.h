#ifndef _SYS_TIMES_H
#define _SYS_TIMES_H 1
#pragma ecpg2ts module libc

#include <sys/types.h>
struct tms { __count tms_utime, tms_stime, tms_cutime, tms_cstime; };
__count times(struct tms *);

#endif
