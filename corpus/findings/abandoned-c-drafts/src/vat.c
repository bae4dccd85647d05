#include <stdio.h>

int main(void)
{
    static const long net[] = { 1000, 1999, 5 };
    for (int i = 0; i < 3; i++)
        printf("%ld + %ld\n", net[i], (net[i] * 175 + 500) / 1000);
    return 0;
}
