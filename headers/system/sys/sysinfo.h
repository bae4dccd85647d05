#ifndef _SYS_SYSINFO_H
#define _SYS_SYSINFO_H 1
#pragma ecpg2ts module libc

int get_nprocs(void);

#endif
