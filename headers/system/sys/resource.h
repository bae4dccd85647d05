#ifndef _SYS_RESOURCE_H
#define _SYS_RESOURCE_H 1
#pragma ecpg2ts module libc

#include <sys/time.h>
typedef unsigned long rlim_t;
struct rlimit { rlim_t rlim_cur; rlim_t rlim_max; };
struct rusage { struct timeval ru_utime; struct timeval ru_stime; __count ru_maxrss; };
#define RLIMIT_STACK 3
#define RLIMIT_CORE 4
#define RLIMIT_NOFILE 7
#define RLIM_INFINITY 18446744073709551615UL
#define RUSAGE_SELF 0
__attribute__((unsupported)) int getrlimit(int, struct rlimit *);
__attribute__((unsupported)) int setrlimit(int, const struct rlimit *);
__attribute__((unsupported)) int getrusage(int, struct rusage *);

#endif
