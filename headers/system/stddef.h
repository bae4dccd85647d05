#ifndef _STDDEF_H
#define _STDDEF_H 1

#include <bits/size.h>
typedef long ptrdiff_t;
typedef int wchar_t;
typedef long double max_align_t;
#define offsetof(T, m) ((size_t)&((T *)0)->m)

#endif
