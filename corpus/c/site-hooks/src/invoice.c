#include <stdio.h>

static int lines;

__attribute__((constructor)) static void open_log(void) { puts("log opened"); }
__attribute__((destructor)) static void close_log(void) { printf("log closed after %d lines\n", lines); }

__attribute__((weak)) int tax_percent(void) { return 10; }
__attribute__((weak)) const char *currency(void) { return "EUR"; }

int main(void)
{
    for (int net = 100; net <= 300; net += 100) {
        if (!lines++) puts("net gross");
        printf("%d %d %s\n", net, net + net * tax_percent() / 100, currency());
    }
    return 0;
}
