#include <ctype.h>
#include <string.h>
#include "desk.h"

static char ean_digit(const char *twelve)
{
    int sum = 0, i;

    for (i = 0; i < 12; i++)
        sum += (twelve[i] - '0') * (i & 1 ? 3 : 1);
    return '0' + (10 - sum % 10) % 10;
}

/* Takes ten or thirteen digits with any hyphens, and gives thirteen. */
int normalise_isbn(const char *typed, char isbn[14])
{
    char digits[14];
    int n = 0, sum = 0, i;

    for (; *typed; typed++) {
        if (*typed == '-' || *typed == ' ')
            continue;
        if (n == 13 || !(isdigit((unsigned char) *typed) || (n == 9 && toupper(*typed) == 'X')))
            return 0;
        digits[n++] = toupper(*typed);
    }
    digits[n] = '\0';
    if (n == 13) {
        strcpy(isbn, digits);
        return ean_digit(digits) == digits[12];
    }
    if (n != 10)
        return 0;
    for (i = 0; i < 10; i++)
        sum += (10 - i) * (digits[i] == 'X' ? 10 : digits[i] - '0');
    memcpy(isbn, "978", 3);
    memcpy(isbn + 3, digits, 9);
    isbn[12] = ean_digit(isbn);
    isbn[13] = '\0';
    return sum % 11 == 0;
}

void capitalise(char *name)
{
    char *out = name, *in;
    int starts_word = 1;

    for (in = name; *in; in++) {
        unsigned char c = *in;

        if (c == ' ' && out > name && out[-1] == ' ')
            continue;
        *out++ = starts_word ? toupper(c) : tolower(c);
        starts_word = strchr(" -'", c) != NULL;
    }
    *out = '\0';
}

int edit_distance(const char *a, const char *b)
{
    int length = (int) strlen(b), row[length + 1], i, j;

    for (j = 0; j <= length; j++)
        row[j] = j;
    for (i = 1; *a; a++, i++) {
        int diagonal = row[0];

        row[0] = i;
        for (j = 1; j <= length; j++) {
            int best = diagonal + (tolower((unsigned char) *a) != tolower((unsigned char) b[j - 1]));

            diagonal = row[j];
            if (row[j] + 1 < best)
                best = row[j] + 1;
            if (row[j - 1] + 1 < best)
                best = row[j - 1] + 1;
            row[j] = best;
        }
    }
    return row[length];
}

/* No protection at all, but it is what the staff table holds. */
unsigned long scramble(const char *login, const char *password)
{
    unsigned long hash = 5381;

    while (*login)
        hash = hash * 33 + *login++;
    while (*password)
        hash = hash * 33 + *password++;
    return hash % 1000003;
}
