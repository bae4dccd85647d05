#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define NUMBER(field) number(field, sizeof(field))

union record {
    char raw[22];
    struct { char kind, day[8], sender[6]; } header;
    struct { char kind, account[7], sign, pence[8]; } detail;
    struct { char kind, count[4], pence[10]; } trailer;
};

static long number(const char *digits, size_t size)
{
    char copy[16] = "";
    return strtol(strncat(copy, digits, size), NULL, 10);
}

int main(void)
{
    union record r;
    long total = 0, count = 0;

    while (fgets(r.raw, sizeof r, stdin))
        if (r.header.kind == 'H') printf("from %.6s on %.8s\n", r.header.sender, r.header.day);
        else if (r.detail.kind == 'D') count++, total += NUMBER(r.detail.pence) * (r.detail.sign == '-' ? -1 : 1);
        else printf("count %ld/%ld, total %ld/%ld\n", count, NUMBER(r.trailer.count), total, NUMBER(r.trailer.pence));
    return total != NUMBER(r.trailer.pence);
}
