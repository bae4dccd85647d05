#ifndef _SYS_SYSTEMINFO_H
#define _SYS_SYSTEMINFO_H 1
#pragma ecpg2ts module libc

#include <sys/types.h>

#define SI_SYSNAME 1
#define SI_HOSTNAME 2
#define SI_RELEASE 3
#define SI_VERSION 4
#define SI_MACHINE 5
#define SI_ARCHITECTURE 6

__attribute__((fallback)) int sysinfo(int, char *, __count);

#endif
