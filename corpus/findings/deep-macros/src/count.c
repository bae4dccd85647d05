#include <stdio.h>

int main(void)
{
    int c, words = 0, inside = 0;
    while ((c = getchar()) != EOF) {
        words += !inside && c > ' ';
        inside = c > ' ';
    }
    printf("%d words\n", words);
    return 0;
}
