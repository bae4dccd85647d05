#ifndef _GLOB_H
#define _GLOB_H 1
#pragma ecpg2ts module libc

#include <bits/size.h>

typedef struct { __size gl_pathc; char **gl_pathv; __size gl_offs; } glob_t;
#define GLOB_ERR 1
#define GLOB_MARK 2
#define GLOB_NOSORT 4
#define GLOB_DOOFFS 8
#define GLOB_NOCHECK 16
#define GLOB_APPEND 32
#define GLOB_NOESCAPE 64
#define GLOB_NOSPACE 1
#define GLOB_ABORTED 2
#define GLOB_NOMATCH 3

int glob(const char *, int, int (*)(char *, int), glob_t *);
void globfree(glob_t *);

#endif
