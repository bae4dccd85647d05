#include <stdio.h>
#include <string.h>
#include <limits.h>

int main(int argc, char **argv)
{
    int minus = -argc;
    unsigned one = argc;
    short small = SHRT_MAX;
    unsigned char byte = 200;
    const char *empty = "";

    printf("%d %d %d\n", minus < one, minus < (long) one, strlen(empty) - 1 > 0);
    printf("%d %d %d %u\n", minus * 7 / 2, minus * 7 % 3, minus * 7 >> 1, minus * 7 / (one * 2));
    small += argc;
    byte *= 2;
    printf("%d %d %d %d\n", small, byte, (signed char) byte, ~byte);
    printf("%lu %ld %lx\n", (unsigned long) minus, (long) (one - 2), 1UL << (31 + argc));
    printf("%d %.1f\n", (int) (unsigned short) minus, (double) (minus / 2) + minus / 2.0);
    return 0;
}
