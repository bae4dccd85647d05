#ifndef _REGEX_H
#define _REGEX_H 1
#pragma ecpg2ts module libc

#include <sys/types.h>
typedef int regoff_t;
typedef struct { __size re_nsub; } regex_t;
typedef struct { regoff_t rm_so; regoff_t rm_eo; } regmatch_t;
#define REG_EXTENDED 1
#define REG_ICASE 2
#define REG_NEWLINE 4
#define REG_NOSUB 8
#define REG_NOTBOL 1
#define REG_NOTEOL 2
#define REG_NOMATCH 1
__attribute__((unsupported)) int regcomp(regex_t *, const char *, int);
__attribute__((unsupported)) int regexec(const regex_t *, const char *, __size, regmatch_t *, int);
__attribute__((unsupported)) __size regerror(int, const regex_t *, char *, __size);
__attribute__((unsupported)) void regfree(regex_t *);

#endif
