#ifndef _STRINGS_H
#define _STRINGS_H 1
#pragma ecpg2ts module libc

#include <bits/size.h>
int strcasecmp(const char *, const char *);
int strncasecmp(const char *, const char *, __size);
char *index(const char *, int);
char *rindex(const char *, int);
int bcmp(const void *, const void *, __size);
void bcopy(const void *, void *, __size);
void bzero(void *, __size);
int ffs(int);

#endif
