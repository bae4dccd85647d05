#include <stdlib.h>
#include "billing.h"

/* Halves go to the even penny, so that a million roundings favour nobody. */
long lToPence(MILLS mills)
{
    ldiv_t parts = ldiv(labs(mills), 10);

    if (parts.rem > 5 || (parts.rem == 5 && (parts.quot & 1)))
        parts.quot++;
    return mills < 0 ? -parts.quot : parts.quot;
}

long lShare(long pence, long part, long whole)
{
    double exact = (double) pence * part / whole;

    return (long) (exact < 0 ? exact - 0.5 : exact + 0.5);
}

/* Good for four uses in one printf. */
char *szMoney(long pence)
{
    static char ring[4][24];
    static unsigned turn;
    char *out = ring[turn++ % 4];

    sprintf(out, "%ld.%02ld%s", labs(pence) / 100, labs(pence) % 100, pence < 0 ? "CR" : "  ");
    return out;
}

int iCheckDigit(long number)
{
    int sum = 0, weight = 2;

    for (; number > 0; number /= 10) {
        sum += (int) (number % 10) * weight;
        weight = weight == 7 ? 2 : weight + 1;
    }
    sum = 11 - sum % 11;
    return sum == 11 ? '0' : sum == 10 ? 'K' : '0' + sum;
}
