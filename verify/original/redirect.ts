/**
 * C that is linked into the original. The dynamic linker prefers a program's own functions to libpq's, so libecpg
 * keeps all its handling of CONNECT, and only the last step goes to the scratch database instead.
 */
export const REDIRECT_SOURCE = String.raw`
#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

#ifndef __ELF__
#error "CONNECT can be sent to a scratch database only on Linux and other ELF systems"
#endif

typedef void *connector(const char *const *, const char *const *, int);

static char *scratch;

/* The program may change its environment later. */
__attribute__((constructor)) static void remember_scratch(void)
{
    const char *url = getenv("ECPG2TS_DATABASE_URL");
    scratch = url ? strdup(url) : NULL;
}

static void *redirected(const char *function, const char *const *keywords, const char *const *values)
{
    const char *own_keywords[] = {"dbname", "client_encoding", NULL};
    const char *own_values[] = {scratch, NULL, NULL};
    connector *connect = (connector *) dlsym(RTLD_NEXT, function);

    if (!scratch || !connect)
        abort();
    for (int i = 0; keywords && keywords[i]; i++)
        if (strcmp(keywords[i], "client_encoding") == 0)
            own_values[1] = values[i];
    return connect(own_keywords, own_values, 1);
}

void *PQconnectdbParams(const char *const *k, const char *const *v, int expand) { return redirected(__func__, k, v); }
void *PQconnectStartParams(const char *const *k, const char *const *v, int expand) { return redirected(__func__, k, v); }
void *PQconnectdb(const char *target) { return PQconnectdbParams(NULL, NULL, 0); }
void *PQsetdbLogin(void) { return PQconnectdbParams(NULL, NULL, 0); }
void *PQconnectStart(const char *target) { return PQconnectStartParams(NULL, NULL, 0); }
`;
