#include <stdio.h>
#include <string.h>
#include <time.h>

int main(void)
{
    struct tm day;
    char text[48];
    time_t start, end;

    memset(&day, 0, sizeof day);
    sscanf("20031231", "%4d%2d%2d", &day.tm_year, &day.tm_mon, &day.tm_mday);
    day.tm_year -= 1900;
    day.tm_mon--;
    start = mktime(&day);
    for (int i = 0; i < 4; i++) {
        struct tm later = day;
        later.tm_mon += i;
        later.tm_hour = -1;
        end = mktime(&later);
        strftime(text, sizeof text, "%a %d-%b-%Y %H:%M day %j week %U", &later);
        printf("%s, %.2f days\n", text, difftime(end, start) / 86400);
    }
    fputs(asctime(gmtime(&end)), stdout);
    return 0;
}
