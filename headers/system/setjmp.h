#ifndef _SETJMP_H
#define _SETJMP_H 1
#pragma ecpg2ts module libc

typedef long jmp_buf[25];
typedef long sigjmp_buf[25];

/* Has no export: the transpiler turns it into try and catch. */
int setjmp(jmp_buf);
__attribute__((noreturn)) void longjmp(jmp_buf, int);

#define _setjmp(env) setjmp(env)
#define sigsetjmp(env, save_mask) setjmp(env)
#define _longjmp longjmp
#define siglongjmp longjmp

#endif
