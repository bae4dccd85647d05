#include <stdio.h>
#include <string.h>
#include <ctype.h>

char *rtrim(char *s, char pad)
{
    register char *p = s + strlen(s);
    while (p > s && p[-1] == pad) *--p = '\0';
    return s;
}

char *ltrim(char *s)
{
    size_t blanks = strspn(s, " \t");
    return memmove(s, s + blanks, strlen(s + blanks) + 1);
}

char *lpad(char *s, int width, int pad)
{
    int length = strlen(s);
    if (length < width) memset(s, pad, (char *) memmove(s + width - length, s, length + 1) - s);
    return s;
}

int main(void)
{
    char samples[][16] = { "  4711  ", "     ", "\tab c ", "123456789" };

    for (int i = 0; i < 4; i++) {
        char *s = lpad(ltrim(rtrim(samples[i], ' ')), 6, '0');
        for (char *p = s; (*p = toupper(*p)); p++) continue;
        printf("[%s] %d\n", s, strncmp(s, "00", 2) == 0);
    }
    return 0;
}
