#ifndef _IEEEFP_H
#define _IEEEFP_H 1

#include <math.h>

#endif
