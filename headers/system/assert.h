/* No guard: each inclusion looks at NDEBUG again. */
#pragma ecpg2ts module libc

__attribute__((noreturn)) void assertionFailed(const char *, const char *, int, const char *);

#undef assert
#ifdef NDEBUG
#define assert(e) ((void)0)
#else
#define assert(e) (!(e) ? assertionFailed(#e, __FILE__, __LINE__, __func__) : (void)0)
#endif

#undef static_assert
#define static_assert _Static_assert
