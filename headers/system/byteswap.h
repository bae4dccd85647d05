#ifndef _BYTESWAP_H
#define _BYTESWAP_H 1

#include <netinet/in.h>
#define bswap_16(value) htons(value)
#define bswap_32(value) htonl(value)
#define bswap_64(value) ({ unsigned long __bits = (value); (unsigned long)htonl(__bits) << 32 | htonl(__bits >> 32); })

#endif
