#ifndef _SYS_SOCKIO_H
#define _SYS_SOCKIO_H 1

#include <sys/ioctl.h>

#endif
