#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include "desk.h"

/* Reads one line without its outer blanks, and echoes it, as input comes from a script. Returns its length. */
int ask_text(const char *prompt, char *out, int size)
{
    char line[LINE_SIZE], *start = line, *end;

    printf("%s: ", prompt);
    fflush(stdout);
    if (fgets(line, sizeof line, stdin) == NULL)
        end_of_input();
    if (strchr(line, '\n') == NULL) {
        int c;
        do
            c = getchar();
        while (c != '\n' && c != EOF);
    }
    while (isspace((unsigned char) *start))
        start++;
    end = start + strlen(start);
    while (end > start && isspace((unsigned char) end[-1]))
        end--;
    *end = '\0';
    snprintf(out, size, "%s", start);
    puts(strcmp(prompt, "Password") ? out : "****");
    return (int) strlen(out);
}

/* An empty answer cancels. */
int ask_number(const char *prompt, int low, int high, int *out)
{
    char text[24], *rest;

    while (ask_text(prompt, text, sizeof text) > 0) {
        long value = strtol(text, &rest, 10);

        if (*rest == '\0' && value >= low && value <= high) {
            *out = (int) value;
            return 1;
        }
        printf("Enter a number from %d to %d.\n", low, high);
    }
    return 0;
}

int ask_money(const char *prompt, int *pence)
{
    char text[24], extra;
    float amount;

    while (ask_text(prompt, text, sizeof text) > 0) {
        if (sscanf(text, "%f %c", &amount, &extra) == 1 && amount > 0 && amount < 1000) {
            *pence = (int) (amount * 100 + 0.5f);
            return 1;
        }
        puts("Enter an amount such as 1.20.");
    }
    return 0;
}

int confirm(const char *question)
{
    char answer[4];

    for (;;) {
        ask_text(question, answer, sizeof answer);
        switch (tolower((unsigned char) answer[0])) {
        case 'y':
            return 1;
        case 'n':
        case '\0':
            return 0;
        }
    }
}

outcome_t refuse(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    fputs("! ", stdout);
    vprintf(format, arguments);
    putchar('\n');
    va_end(arguments);
    return REFUSED;
}

const char *pounds(int pence)
{
    static char text[2][16];
    static int which;

    which = !which;
    sprintf(text[which], "%.2f", pence / 100.0);
    return text[which];
}
