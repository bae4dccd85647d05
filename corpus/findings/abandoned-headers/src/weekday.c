#include <stdio.h>

int main(void)
{
    static const int shift[] = { 0, 3, 2, 5, 0, 3, 5, 1, 4, 6, 2, 4 };
    for (int month = 1; month <= 12; month++) {
        int year = 2000 - (month < 3);
        printf("%d ", (year + year / 4 - year / 100 + year / 400 + shift[month - 1] + 1) % 7);
    }
    return putchar('\n') != '\n';
}
