#ifndef _STDATOMIC_H
#define _STDATOMIC_H 1
#pragma ecpg2ts module libc

/* Threads change over only where they wait, so a plain access is atomic. */
typedef _Bool atomic_bool;
typedef int atomic_int;
typedef unsigned atomic_uint;
typedef long atomic_long, atomic_llong;
typedef unsigned long atomic_ulong, atomic_ullong, atomic_size_t;

#define ATOMIC_VAR_INIT(value) (value)
#define atomic_init(object, value) ((void)(*(object) = (value)))
#define atomic_store(object, value) ((void)(*(object) = (value)))
#define atomic_load(object) (*(object))
__attribute__((unsupported)) long atomic_fetch_add(void *, long);
__attribute__((unsupported)) long atomic_fetch_sub(void *, long);
__attribute__((unsupported)) long atomic_exchange(void *, long);
__attribute__((unsupported)) _Bool atomic_compare_exchange_strong(void *, void *, long);

#endif
