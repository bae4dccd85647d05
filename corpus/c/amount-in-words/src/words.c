#include <stdio.h>

static const char *const small[] = { "", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten",
    "eleven", "twelve", "thirteen", "fourteen", "fifteen", "sixteen", "seventeen", "eighteen", "nineteen" };
static const char *const tens[] = { [2] = "twenty", "thirty", "forty", "fifty", "sixty", "seventy", "eighty", "ninety" };

static void spell(char **out, unsigned long n)
{
    static const struct { unsigned long size; char *name; } units[] = {
        { 1000000000, "billion" }, { 1000000, "million" }, { 1000, "thousand" }, { 100, "hundred" } };

    for (unsigned i = 0; i < sizeof units / sizeof units[0]; n %= units[i++].size)
        if (n >= units[i].size) {
            spell(out, n / units[i].size);
            *out += sprintf(*out, "%s ", units[i].name);
        }
    if (n >= 20) *out += sprintf(*out, "%s%c", tens[n / 10], n % 10 ? '-' : ' '), n %= 10;
    if (n) *out += sprintf(*out, "%s ", small[n]);
}

int main(void)
{
    unsigned long amount;
    char text[200], *end;

    while (end = text, scanf("%lu", &amount) == 1) {
        spell(&end, amount);
        printf("%.*sonly\n", (int) (end - text), text);
    }
    return 0;
}
