#include <stdio.h>

#define BANDS 3
static const char day_name[][4] = { "Mon", "Sat", "Sun" };
static const int rate[3][BANDS] = { { 5, 12, 8 }, { 5, 6 }, 2, 2, 2 };

static void spread(int seconds[BANDS], long from, long length)
{
    for (long t = from; t < from + length; t += 60) seconds[t % 86400 / (86400 / BANDS)] += 60;
}

static long cost(int days, int (*seconds)[BANDS])
{
    long total = 0;
    for (int d = 0; d < days; d++, seconds++)
        for (int b = 0; b < BANDS; b++) total += (*seconds)[b] / 60 * rate[d][b];
    return total;
}

int main(void)
{
    int used[3][BANDS] = { 0 };

    spread(used[0], 28000, 1800);
    spread(used[1], 86000, 900);
    spread(*(used + 2), 57000, 1200);
    for (int d = 0; d < 3; d++) printf("%s %d %d %d, so far %ld\n", day_name[d], used[d][0], used[d][1], used[d][2], cost(d + 1, used));
    return 0;
}
