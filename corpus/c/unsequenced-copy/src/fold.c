#include <ctype.h>
#include <stdio.h>

static void upper(char *text)
{
    while (*text)
        *text++ = toupper(*text);
}

int main(void)
{
    char branch[] = "north-7b";

    upper(branch);
    puts(branch);
    return 0;
}
