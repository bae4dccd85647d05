#include <stdio.h>
#include <string.h>

typedef struct { short year; char month, day; } DAY;
typedef struct { DAY ends[2]; char label[6]; } PERIOD;

static DAY next_month(DAY d)
{
    if (++d.month > 12) d.month = 1, d.year++;
    return d;
}

static PERIOD following(PERIOD p)
{
    p.ends[0] = p.ends[1];
    p.ends[1] = next_month(p.ends[1]);
    p.label[4]++;
    return p;
}

int main(void)
{
    PERIOD all[3] = { { { { 1999, 11, 15 }, { 1999, 12, 15 } }, "cyc-a" } }, saved;

    saved = all[1] = following(all[0]);
    all[2] = following(all[1]);
    all[1].ends[0] = (DAY) { .year = 1 };
    for (PERIOD *p = all; p < all + 3; p++) printf("%s %d-%d %d-%d\n", p->label, p->ends[0].year, p->ends[0].month, p->ends[1].year, p->ends[1].month);
    printf("%d %d %d\n", saved.ends[0].year, following(saved).ends[1].month, memcmp(&saved, &all[1], sizeof saved) != 0);
    return 0;
}
