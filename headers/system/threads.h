#ifndef _THREADS_H
#define _THREADS_H 1
#pragma ecpg2ts module libc

#include <time.h>
typedef unsigned long thrd_t;
typedef long mtx_t, cnd_t;
enum { thrd_success, thrd_busy, thrd_error, thrd_nomem, thrd_timedout };
enum { mtx_plain, mtx_recursive, mtx_timed };

__attribute__((unsupported)) int thrd_create(thrd_t *, int (*)(void *), void *);
__attribute__((unsupported)) int thrd_join(thrd_t, int *);
__attribute__((unsupported)) int mtx_init(mtx_t *, int);
__attribute__((unsupported)) int mtx_lock(mtx_t *);
__attribute__((unsupported)) int mtx_unlock(mtx_t *);
__attribute__((unsupported)) void mtx_destroy(mtx_t *);
__attribute__((unsupported)) int cnd_init(cnd_t *);
__attribute__((unsupported)) int cnd_wait(cnd_t *, mtx_t *);
__attribute__((unsupported)) int cnd_signal(cnd_t *);

#endif
