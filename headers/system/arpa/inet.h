#ifndef _ARPA_INET_H
#define _ARPA_INET_H 1
#pragma ecpg2ts module libc

#include <netinet/in.h>
in_addr_t inet_addr(const char *);
int inet_aton(const char *, struct in_addr *);
char *inet_ntoa(struct in_addr);
int inet_pton(int, const char *, void *);
char *inet_ntop(int, const void *, char *, socklen_t);

#endif
