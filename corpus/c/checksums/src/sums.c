#include <stdio.h>
#include <stdint.h>

static uint32_t table[256];

int main(void)
{
    uint32_t crc = ~0u;
    uint64_t fnv = 14695981039346656037ULL;
    unsigned short rotating = 0;
    unsigned long djb = 5381;
    int c;

    for (uint32_t n = 0; n < 256; n++) {
        uint32_t r = n;
        for (int k = 8; k--;) r = r & 1 ? 0xEDB88320 ^ r >> 1 : r >> 1;
        table[n] = r;
    }
    while ((c = getchar()) != EOF) {
        crc = table[(crc ^ c) & 0xff] ^ crc >> 8;
        fnv = (fnv ^ c) * 1099511628211ULL;
        rotating = (rotating >> 1 | rotating << 15) + c;
        djb += (djb << 5) + (char) c;
    }
    printf("%08x %016llx %hu %lu %lu\n", ~crc, (unsigned long long) fnv, rotating, djb, djb % 1009);
    return 0;
}
