#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#pragma pack(1)
struct frame { unsigned char kind; unsigned short length; unsigned int serial; char body[1]; };
#pragma pack()

static unsigned short swapped(unsigned short n) { return n << 8 | n >> 8; }

static struct frame *frame_of(const char *text, unsigned serial)
{
    struct frame *f = malloc(sizeof *f + strlen(text));
    f->kind = 0xA0;
    f->length = swapped(strlen(text));
    f->serial = serial;
    memcpy((char *) f + sizeof *f - 1, text, strlen(text) + 1);
    return f;
}

int main(void)
{
    struct frame *f = frame_of("SIGN ON", -2);
    unsigned char *p = (unsigned char *) f, *end = p + sizeof *f + swapped(f->length), check = 0;

    for (; p < end; check ^= *p++) printf("%02x ", *p);
    printf("lrc %02x, %c\n", check, *(f->body + 5));
    free(f);
    return 0;
}
