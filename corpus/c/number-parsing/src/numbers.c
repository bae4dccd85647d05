#include <stdio.h>
#include <stdlib.h>
#include <errno.h>

int main(void)
{
    const char *fields[] = { "0042", " -17kg", "0x1f", "1e3", "", "12,50", "99999999999999999999", ".5-", NULL };

    for (const char **f = fields; *f; f++) {
        char *after_long, *after_double;
        long whole;
        double real;

        errno = 0;
        whole = strtol(*f, &after_long, 0);
        real = strtod(*f, &after_double);
        printf("%-22s %d %ld+%d %g[%s]%s\n", *f, errno ? 0 : atoi(*f), whole, (int) (after_long - *f), real, after_double,
               errno == ERANGE ? " range" : "");
    }
    return 0;
}
