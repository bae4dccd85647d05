#ifndef _LIBGEN_H
#define _LIBGEN_H 1
#pragma ecpg2ts module libc

char *basename(const char *);
char *dirname(const char *);

#endif
