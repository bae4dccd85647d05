#ifndef _UTIME_H
#define _UTIME_H 1
#pragma ecpg2ts module libc

#include <sys/types.h>
struct utimbuf { __count actime; __count modtime; };
int utime(const char *, const struct utimbuf *);

#endif
