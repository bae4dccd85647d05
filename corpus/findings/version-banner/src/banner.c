#include <stdio.h>
#include <string.h>
#include <locale.h>

int main(void)
{
    const char *built = __DATE__ " " __TIME__;

    setlocale(LC_NUMERIC, "xx_XX");
#ifdef TRACE
    fprintf(stderr, "tracing\n");
#endif
    printf("loader 2.4, stamp of %d characters, rate %.2f\n", (int) strlen(built), 1234.5);
    return 0;
}
