#include <stdio.h>

enum { BLOCKED = 1 << 0, ROAMING = 1 << 3, VIP = 1 << 7, ALL = BLOCKED | ROAMING | VIP };

union status {
    struct { unsigned blocked : 1, tries : 2, roaming : 1; int offset : 3; unsigned vip : 1; } bits;
    unsigned char byte;
};

int main(void)
{
    union status s = { { 0 } };

    for (int i = 0; i < 6; i++) {
        s.bits.tries++;
        s.bits.offset += 3;
        s.byte ^= i % 2 ? VIP : ROAMING;
        printf("%02x tries %u offset %2d vip %d rest %#x\n", s.byte, s.bits.tries, s.bits.offset, s.bits.vip, s.byte & ~ALL);
    }
    return 0;
}
