#ifndef _SYS_STATVFS_H
#define _SYS_STATVFS_H 1
#pragma ecpg2ts module libc

#include <sys/types.h>

struct statvfs { unsigned long f_bsize, f_frsize, f_blocks, f_bfree, f_bavail, f_files, f_ffree, f_favail; };

int statvfs(const char *, struct statvfs *);
#define statvfs64 statvfs

#endif
