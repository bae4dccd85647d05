#include <stdio.h>
#include <string.h>

static void pack(long value, unsigned char *out, int size)
{
    unsigned char *p = out + size - 1;
    unsigned long rest = value < 0 ? -value : value;

    *p = (rest % 10) << 4 | (value < 0 ? 0xD : 0xC);
    for (rest /= 10; p-- > out; rest /= 100)
        *p = (rest / 10 % 10) << 4 | rest % 10;
}

static long unpack(const char *in, int size)
{
    long value = 0;
    while (--size) {
        value = value * 100 + ((*in >> 4) & 15) * 10 + (*in & 15);
        in++;
    }
    value = value * 10 + ((unsigned char) *in >> 4);
    return (*in & 15) == 0xD ? -value : value;
}

int main(void)
{
    long samples[] = { 0, -7, 98765, 99999999999999999L, -1234567890123L };
    unsigned char field[9];

    for (size_t i = 0; i < sizeof samples / sizeof *samples; i++) {
        pack(samples[i], field, sizeof field);
        for (int j = 0; j < 9; j++) printf("%02X", field[j]);
        printf(" %ld\n", unpack((char *) field, 9));
    }
    return 0;
}
