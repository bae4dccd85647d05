#include <stdio.h>

int main(void)
{
    int c, fields = 0;

field:
    if ((c = getchar()) == EOF) goto done;
    fields++;
    putchar('<');
    if (c != '"') goto plain;
    for (;;) {
        if ((c = getchar()) == EOF) goto done;
        if (c == '"' && (c = getchar()) != '"') goto plain;
        putchar(c == '\n' ? '~' : c);
    }
    while ((c = getchar()) != EOF) {
plain:
        switch (c) {
        case '\n': puts(">"); goto field;
        case ',': putchar('>'); goto field;
        default: putchar(c);
        }
    }
done:
    printf("%d fields\n", fields);
    return 0;
}
