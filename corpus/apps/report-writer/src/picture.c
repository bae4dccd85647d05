/*
 * Pictures: X is a character of text; 9 a digit; Z a digit or a blank; * a digit or a star.
 * A final - shows the sign. The result is always as wide as the picture.
 */
#include <math.h>
#include <string.h>
#include "report.h"

static int is_digit_place(int c)
{
    return c == '9' || c == 'Z' || c == '*';
}

static void format_number(double number, const char *picture, char *out)
{
    const char *point = strchr(picture, '.');
    int width = (int) strlen(picture), decimals = 0, i;
    char fill = strchr(picture, '*') ? '*' : ' ';
    unsigned long long digits;
    int negative;

    while (point && is_digit_place(point[decimals + 1]))
        decimals++;
    digits = (unsigned long long) (fabs(number) * pow(10, decimals) + 0.5);
    negative = number < 0 && digits > 0;

    for (i = width - 1; i >= 0; i--) {
        char place = picture[i];

        if (is_digit_place(place)) {
            out[i] = digits > 0 || place == '9' ? '0' + digits % 10 : fill;
            digits /= 10;
        } else if (place == ',') {
            out[i] = digits > 0 ? ',' : fill;
        } else if (place == '-') {
            out[i] = negative ? '-' : ' ';
            negative = 0;
        } else {
            out[i] = place;
        }
    }
    if (digits > 0 || negative)
        memset(out, '#', width);
    out[width] = '\0';
}

void format_value(const Value *value, const char *picture, char *out)
{
    int width = (int) strlen(picture);
    char room[TEXT_SIZE];

    if (value->kind == V_NUMBER && *picture != 'X')
        format_number(value->as.number, picture, out);
    else
        sprintf(out, "%-*.*s", width, width, text_of(value, room));
}
