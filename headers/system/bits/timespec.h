#ifndef _BITS_TIMESPEC_H
#define _BITS_TIMESPEC_H 1
#pragma ecpg2ts module libc

struct timespec { __count tv_sec; __count tv_nsec; };

#endif
