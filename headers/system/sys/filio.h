#ifndef _SYS_FILIO_H
#define _SYS_FILIO_H 1

#include <sys/ioctl.h>

#endif
