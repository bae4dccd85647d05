#ifndef _WCTYPE_H
#define _WCTYPE_H 1
#pragma ecpg2ts module libc

typedef unsigned int wint_t;
__attribute__((unsupported)) int iswalnum(wint_t);
__attribute__((unsupported)) int iswalpha(wint_t);
__attribute__((unsupported)) int iswdigit(wint_t);
__attribute__((unsupported)) int iswlower(wint_t);
__attribute__((unsupported)) int iswupper(wint_t);
__attribute__((unsupported)) int iswspace(wint_t);
__attribute__((unsupported)) int iswpunct(wint_t);
__attribute__((unsupported)) int iswprint(wint_t);
__attribute__((unsupported)) wint_t towlower(wint_t);
__attribute__((unsupported)) wint_t towupper(wint_t);

#endif
