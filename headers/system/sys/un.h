#ifndef _SYS_UN_H
#define _SYS_UN_H 1
#pragma ecpg2ts module libc

#include <sys/socket.h>
struct sockaddr_un { sa_family_t sun_family; char sun_path[108]; };

#endif
