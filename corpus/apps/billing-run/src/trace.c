#include <stdarg.h>
#include "billing.h"

void vTrace(const char *module, int level, const char *format, ...)
{
    va_list arguments;

    if (level > stStatus.level || stStatus.log == (FILE *) NULL)
        return;
    fprintf(stStatus.log, "%*s%-8s ", level - 1, "", module);
    va_start(arguments, format);
    vfprintf(stStatus.log, format, arguments);
    va_end(arguments);
    fputc('\n', stStatus.log);
    fflush(stStatus.log);
}

BOOL bFail(const char *module, const char *what, long code, const char *state)
{
    vTrace(module, LOG_ERROR, "%s failed with %ld (%.5s)", what, code, state);
    return FALSE;
}
