#include <stdio.h>
#include <string.h>

struct header { char kind; int count; short flags; long total; };

int checksum();

int main(void)
{
    struct header h;
    long double share = 1.0L / 8;
    FILE *out = fopen("header.bin", "wb");

    memset(&h, 0, sizeof h);
    h.kind = 'H';
    h.count = 258;
    h.total = -2;
    h.flags = checksum(h.count);
    fwrite(&h, sizeof h, 1, out);
    printf("%d bytes, share %.3Lf\n", (int) ftell(out), share);
    return fclose(out);
}

int checksum(count, unused) int count, unused; { return count % 97; }
