#ifndef _STDARG_H
#define _STDARG_H 1

typedef void *va_list;
#define va_start(ap, ...) ((ap) = __builtin_va_start())
#define va_arg(ap, T) __builtin_va_arg(ap, sizeof(T))
#define va_copy(d, s) ((d) = __builtin_va_copy(s))
#define __va_copy(d, s) va_copy(d, s)
#define va_end(ap) ((void)0)

#endif
