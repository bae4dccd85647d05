#ifndef _VARARGS_H
#define _VARARGS_H 1

#include <stdarg.h>
/* The parser takes a last K&R parameter of this name for `...`. */
#define va_alist __builtin_va_alist
#define va_dcl int __builtin_va_alist;

#endif
