#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const struct { int bit, length, counted; const char *name; } layout[] = {
    { 2, 19, 2, "card" }, { 3, 6, 0, "code" }, { 4, 12, 0, "amount" }, { 11, 6, 0, "trace" }, { 41, 8, 0, "terminal" }, { 0 }
};

int main(void)
{
    char line[200], digits[4], *p;
    unsigned char bitmap[8];

    while (fgets(line, sizeof line, stdin)) {
        printf("type %.4s\n", line);
        for (int i = 0; i < 8; i++) sscanf(line + 4 + 2 * i, "%2hhx", &bitmap[i]);
        p = line + 20;
        for (int f = 0; layout[f].bit; f++) {
            int bit = layout[f].bit - 1, length = layout[f].length;
            if (!(bitmap[bit >> 3] & (0x80 >> (bit & 7)))) continue;
            if (layout[f].counted) {
                sprintf(digits, "%.2s", p);
                length = atoi(digits);
                p += 2;
            }
            printf("  %-8s %.*s\n", layout[f].name, length, p);
            p += length;
        }
    }
    return 0;
}
