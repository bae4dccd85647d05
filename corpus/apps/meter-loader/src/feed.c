/*
 * A feed is text with fields between bars:
 *
 *   H|sender|sequence|date
 *   R|serial|date|dials|reader|method|remark
 *   X|serial|date|dials|new serial|digits
 *   T|number of details|total of their dials
 */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include "loader.h"

#define MAX_FIELDS 8

static int all_digits(const char *text, size_t longest)
{
    size_t length = strlen(text);

    return length > 0 && length <= longest && strspn(text, "0123456789") == length;
}

int valid_date(const char *text)
{
    static const char lengths[] = { 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31 };
    int year, month, day, leap;

    if (strlen(text) != DATE_LEN || !all_digits(text, DATE_LEN))
        return 0;
    sscanf(text, "%4d%2d%2d", &year, &month, &day);
    leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    if (month < 1 || month > 12)
        return 0;
    return day >= 1 && day <= lengths[month - 1] + (month == 2 && leap);
}

long dial_span(int digits)
{
    long span = 1;

    while (digits-- > 0)
        span *= 10;
    return span;
}

static int split(char *line, char *fields[])
{
    int count = 0;
    char *bar;

    for (;;) {
        fields[count++] = line;
        if (count == MAX_FIELDS || (bar = strchr(line, '|')) == NULL)
            return count;
        *bar = '\0';
        line = bar + 1;
    }
}

static int copy_code(char *out, const char *field, size_t longest)
{
    if (*field == '\0' || strlen(field) > longest)
        return 0;
    while ((*out++ = toupper((unsigned char) *field++)) != '\0')
        ;
    return 1;
}

/* The serial, date and dials that readings and exchanges both begin with. */
static REASON parse_detail(RECORD *record, char *fields[])
{
    if (!all_digits(fields[3], 9))
        return BAD_NUMBER;
    record->value = atol(fields[3]);
    if (!copy_code(record->serial, fields[1], SERIAL_LEN))
        return BAD_LAYOUT;
    if (!valid_date(fields[2]))
        return BAD_DATE;
    strcpy(record->taken, fields[2]);
    return GOOD;
}

static REASON parse(RECORD *record)
{
    char copy[LINE_LEN + 1], *fields[MAX_FIELDS];
    int count = split(strcpy(copy, record->text), fields);
    REASON reason;

    record->kind = fields[0][0];
    switch (record->kind) {
    case 'H':
        if (count != 4 || !copy_code(record->serial, fields[1], SENDER_LEN))
            return BAD_LAYOUT;
        if (!valid_date(fields[3]))
            return BAD_DATE;
        strcpy(record->taken, fields[3]);
        record->value = atol(fields[2]);
        return GOOD;

    case 'R':
        if (count != 7)
            return BAD_LAYOUT;
        if ((reason = parse_detail(record, fields)) != GOOD)
            return reason;
        record->count = atoi(fields[4]);
        record->method = fields[5][0];
        strncpy(record->remark, fields[6], sizeof record->remark - 1);
        return GOOD;

    case 'X':
        if (count != 6 || !copy_code(record->new_serial, fields[4], SERIAL_LEN))
            return BAD_LAYOUT;
        record->count = atoi(fields[5]);
        return parse_detail(record, fields);

    case 'T':
        if (count != 3)
            return BAD_LAYOUT;
        record->count = atoi(fields[1]);
        record->value = atol(fields[2]);
        return GOOD;

    default:
        return BAD_LAYOUT;
    }
}

int feed_open(FEED *feed, const char *name)
{
    memset(feed, 0, sizeof *feed);
    strncpy(feed->name, name, sizeof feed->name - 1);
    feed->in = fopen(name, "r");
    return feed->in ? OK : FAILED;
}

/* Returns 0 at the end. Every line that is neither header nor trailer counts as a detail, good or not. */
int feed_next(FEED *feed, RECORD *record, REASON *reason)
{
    do {
        memset(record, 0, sizeof *record);
        if (fgets(record->text, sizeof record->text, feed->in) == NULL)
            return 0;
        record->line_no = ++feed->line_no;
        record->text[strcspn(record->text, "\r\n")] = '\0';
    } while (record->text[0] == '\0' || record->text[0] == '#');

    *reason = parse(record);
    if (record->kind != 'H' && record->kind != 'T') {
        feed->details++;
        feed->hash_total += record->value;
    }
    return 1;
}

/* With a suffix, the file is renamed so that the next run passes over it. */
void feed_close(FEED *feed, const char *suffix)
{
    char renamed[sizeof feed->name + 8];

    fclose(feed->in);
    feed->in = NULL;
    if (suffix) {
        sprintf(renamed, "%s.%s", feed->name, suffix);
        rename(feed->name, renamed);
    }
}
