#ifndef _SYS_UIO_H
#define _SYS_UIO_H 1
#pragma ecpg2ts module libc

#include <sys/types.h>

struct iovec { void *iov_base; __size iov_len; };
#define UIO_MAXIOV 1024

__count readv(int, const struct iovec *, int);
__count writev(int, const struct iovec *, int);

#endif
