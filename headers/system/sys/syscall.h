#ifndef _SYS_SYSCALL_H
#define _SYS_SYSCALL_H 1

#define SYS_gettid 186
#define __NR_gettid 186

#endif
