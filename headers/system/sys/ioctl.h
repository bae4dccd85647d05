#ifndef _SYS_IOCTL_H
#define _SYS_IOCTL_H 1
#pragma ecpg2ts module libc

#define TIOCGWINSZ 0x5413
#define FIONREAD 0x541b
#define FIONBIO 0x5421
__attribute__((unsupported)) int ioctl(int, unsigned long, ...);

#endif
