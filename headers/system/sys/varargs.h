#ifndef _SYS_VARARGS_H
#define _SYS_VARARGS_H 1

#include <stdarg.h>

#endif
