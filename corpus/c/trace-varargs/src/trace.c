#include <stdio.h>
#include <stdarg.h>
#include <string.h>
#include "trace.h"

int trace_level = STEPS;

void trace(const char *module, enum level level, const char *format, ...)
{
    char text[32];
    va_list arguments;
    int wanted;

    if (level > trace_level) return;
    va_start(arguments, format);
    wanted = vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    printf("%-6s %s%s\n", module, text, wanted >= (int) sizeof text ? "..." : "");
}

char *join(char *out, ...)
{
    va_list parts;
    char *part;

    va_start(parts, out);
    for (*out = 0; (part = va_arg(parts, char *)) != NULL;) strcat(strcat(out, "/"), part);
    va_end(parts);
    return out;
}
