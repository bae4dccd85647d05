#ifndef _ERR_H
#define _ERR_H 1
#pragma ecpg2ts module libc

void warn(const char *, ...);
void warnx(const char *, ...);
__attribute__((noreturn)) void err(int, const char *, ...);
__attribute__((noreturn)) void errx(int, const char *, ...);

#endif
