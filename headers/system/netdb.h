#ifndef _NETDB_H
#define _NETDB_H 1
#pragma ecpg2ts module libc

#include <netinet/in.h>

struct hostent { char *h_name; char **h_aliases; int h_addrtype; int h_length; char **h_addr_list; };
struct servent { char *s_name; char **s_aliases; int s_port; char *s_proto; };
struct addrinfo {
  int ai_flags, ai_family, ai_socktype, ai_protocol;
  socklen_t ai_addrlen;
  struct sockaddr *ai_addr;
  char *ai_canonname;
  struct addrinfo *ai_next;
};

#define h_addr h_addr_list[0]
#define AI_PASSIVE 1
#define AI_CANONNAME 2
#define NI_NUMERICHOST 1
#define NI_NUMERICSERV 2
#define NI_MAXHOST 1025
#define NI_MAXSERV 32

__attribute__((unsupported)) struct hostent *gethostbyname(const char *);
__attribute__((unsupported)) struct hostent *gethostbyaddr(const void *, socklen_t, int);
__attribute__((unsupported)) struct servent *getservbyname(const char *, const char *);
__attribute__((unsupported)) struct servent *getservbyport(int, const char *);
__attribute__((unsupported)) int getaddrinfo(const char *, const char *, const struct addrinfo *, struct addrinfo **);
__attribute__((unsupported)) void freeaddrinfo(struct addrinfo *);
__attribute__((unsupported)) char *gai_strerror(int);
__attribute__((unsupported)) int getnameinfo(const struct sockaddr *, socklen_t, char *, socklen_t, char *, socklen_t, int);

#endif
