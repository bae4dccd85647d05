import { expect, test } from "@jest/globals";
import { expectSameAsNative } from "../support/index.ts";

const PROGRAM = String.raw`
#include <stdio.h>
#include <string.h>

#pragma pack(1)
struct packed { char tag; long big; unsigned long huge; };
#pragma pack()
struct flags { unsigned low : 3; int middle : 12; unsigned wide : 17; int whole : 32; };

static unsigned digest = 4000000000u, watched;
static unsigned *watcher = &watched;
static double total;

static int pack(unsigned char *wire, const char *text, int length)
{
    unsigned char *out = wire + 1;
    int i;

    for (i = 0; i < 3; i++) {
        *out++ = length + i;
        memcpy(out, text, length);
        out += length;
    }
    return out - wire;
}

int main(void)
{
    struct packed rows[8];
    struct flags flags[4];
    unsigned char wire[32] = { 0 };
    int i, size = pack(wire, "abcde", 5);

    memset(flags, 0xA5, sizeof flags);
    for (i = 0; i < 8; i++) {
        rows[i].tag = i;
        rows[i].big = -5000000000L * i;
        rows[i].huge = ~0UL - i;
        flags[i / 2].middle -= 1500;
        flags[i / 2].wide += 70000;
        flags[i / 2].whole ^= ~i;
    }
    for (i = 0; i < size; i++) {
        if (wire[i] == 'e') continue;
        digest = digest * 33 + wire[i] + ((unsigned char *) rows)[i * 7] + ((unsigned char *) flags)[i];
        total += digest / 2.0;
        watched = watched + i;
        *watcher += 2;
        if (i == 15) break;
    }
    printf("%d %u %u %.1f %ld %lu\n", size, digest, watched, total, rows[7].big, rows[3].huge);
    printf("%u %d %u %d %d\n", flags[1].low, flags[1].middle, flags[2].wide, flags[3].whole, memcmp(wire + 2, "abcdf", 5) < 0);
    return 0;
}
`;

test("the quick forms of tight loops give what gcc does", async () => {
  const { migrated } = await expectSameAsNative({ "main.c": PROGRAM });
  const code = migrated.read("src/main.ts");
  for (const form of ["out_at", "rows.$get(i)", "mainState.total +="]) expect(code).toContain(form);
});
