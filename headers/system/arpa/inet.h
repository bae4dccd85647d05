#ifndef _ARPA_INET_H
#define _ARPA_INET_H 1
#pragma ecpg2ts module libc

#include <netinet/in.h>
__attribute__((unsupported)) in_addr_t inet_addr(const char *);
__attribute__((unsupported)) int inet_aton(const char *, struct in_addr *);
__attribute__((unsupported)) char *inet_ntoa(struct in_addr);
__attribute__((unsupported)) int inet_pton(int, const char *, void *);
__attribute__((unsupported)) char *inet_ntop(int, const void *, char *, socklen_t);

#endif
