#ifndef _ERROR_H
#define _ERROR_H 1
#pragma ecpg2ts module libc

void error(int, int, const char *, ...);

#endif
