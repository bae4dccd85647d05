#ifndef _STRING_H
#define _STRING_H 1
#pragma ecpg2ts module libc

#include <strings.h>

void *memset(void *, int, __size);
void *memcpy(void *, const void *, __size);
void *memmove(void *, const void *, __size);
void *mempcpy(void *, const void *, __size);
void *memccpy(void *, const void *, int, __size);
int memcmp(const void *, const void *, __size);
void *memchr(const void *, int, __size);
void *memrchr(const void *, int, __size);
void *memmem(const void *, __size, const void *, __size);

__size strlen(const char *);
__size strnlen(const char *, __size);
char *strcpy(char *, const char *);
char *stpcpy(char *, const char *);
char *strncpy(char *, const char *, __size);
char *stpncpy(char *, const char *, __size);
char *strcat(char *, const char *);
char *strncat(char *, const char *, __size);
int strcpy_s(char *, __size, const char *);
int strcat_s(char *, __size, const char *);
__size strlcpy(char *, const char *, __size);
__size strlcat(char *, const char *, __size);
char *strdup(const char *);
char *strndup(const char *, __size);
int strcmp(const char *, const char *);
int strncmp(const char *, const char *, __size);
int strcoll(const char *, const char *);
__size strxfrm(char *, const char *, __size);

char *strchr(const char *, int);
char *strchrnul(const char *, int);
char *strrchr(const char *, int);
char *strstr(const char *, const char *);
char *strcasestr(const char *, const char *);
__size strspn(const char *, const char *);
__size strcspn(const char *, const char *);
char *strpbrk(const char *, const char *);
char *strtok(char *, const char *);
char *strtok_r(char *, const char *, char **);
char *strsep(char **, const char *);

char *strerror(int);
int strerror_r(int, char *, __size);
char *strsignal(int);
#define explicit_bzero bzero

#endif
