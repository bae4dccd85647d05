#include <stdio.h>

static char *with_commas(long value)
{
    static char ring[2][32];
    static int turn;
    char *p = ring[turn ^= 1] + 31;
    int digits = 0;

    *p = 0;
    do {
        if (digits && digits % 3 == 0) *--p = ',';
        *--p = "0123456789"[value % 10];
        digits++;
    } while (value /= 10);
    return p;
}

int main(void)
{
    char *first = with_commas(1234567), *second = with_commas(1000);

    printf("%s %s\n", first, second);
    with_commas(999);
    printf("%s %s\n", first, second);
    return 0;
}
