#ifndef _FENV_H
#define _FENV_H 1
#pragma ecpg2ts module libc

#define FE_TONEAREST 0
#define FE_DOWNWARD 0x400
#define FE_UPWARD 0x800
#define FE_TOWARDZERO 0xc00
#define FE_INVALID 1
#define FE_DIVBYZERO 4
#define FE_OVERFLOW 8
#define FE_ALL_EXCEPT 0x3d
__attribute__((unsupported)) int fegetround(void);
__attribute__((unsupported)) int fesetround(int);
__attribute__((unsupported)) int feclearexcept(int);
__attribute__((unsupported)) int fetestexcept(int);

#endif
