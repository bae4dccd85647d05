/* Days are plain numbers here, so that no time zone can move a call into another cycle. */
#include "billing.h"

#define HOUR       3600
#define PEAK_FROM  (8 * HOUR)
#define PEAK_UNTIL (18 * HOUR)
#define MIDNIGHT   (24 * HOUR)

static DAYNO holidays[32];
static int holiday_count;

static DAYNO lFirstOfMarch(long year)
{
    return year * 365 + year / 4 - year / 100 + year / 400;
}

DAYNO lDayNumber(const char *iso)
{
    int year, month, day;

    if (sscanf(iso, "%d-%d-%d", &year, &month, &day) != 3)
        return -1;
    if (month < 3) {
        month += 12;
        year--;
    }
    return lFirstOfMarch(year) + (153 * (month - 3) + 2) / 5 + day - 1;
}

char *szDayText(DAYNO day, char *out)
{
    long year = day / 366;
    int rest, month;

    while (lFirstOfMarch(year + 1) <= day)
        year++;
    rest = (int) (day - lFirstOfMarch(year));
    month = (5 * rest + 2) / 153;
    rest -= (153 * month + 2) / 5;
    sprintf(out, "%04ld-%02d-%02d", year + (month >= 10), (month + 2) % 12 + 1, rest + 1);
    return out;
}

void vAddHoliday(DAYNO day)
{
    if (holiday_count < (int) (sizeof holidays / sizeof holidays[0]))
        holidays[holiday_count++] = day;
}

static BOOL bIsRestDay(DAYNO day)
{
    const DAYNO *p;

    if ((day + 2) % 7 >= 5)
        return TRUE;
    for (p = holidays; p < holidays + holiday_count; p++)
        if (*p == day)
            return TRUE;
    return FALSE;
}

DAYNO lWorkingDay(DAYNO day)
{
    while (bIsRestDay(day))
        day++;
    return day;
}

/* The band at a second counted from the start of `day`, and for how long it still holds. */
enum band eBandAt(DAYNO day, int second, int *left)
{
    day += second / MIDNIGHT;
    second %= MIDNIGHT;
    *left = MIDNIGHT - second;
    if (bIsRestDay(day))
        return BAND_WEEKEND;
    if (second >= PEAK_UNTIL)
        return BAND_EVENING;
    if (second < PEAK_FROM) {
        *left = PEAK_FROM - second;
        return BAND_EVENING;
    }
    *left = PEAK_UNTIL - second;
    return BAND_PEAK;
}
