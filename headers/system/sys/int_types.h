#ifndef _SYS_INT_TYPES_H
#define _SYS_INT_TYPES_H 1

#include <stdint.h>

#endif
