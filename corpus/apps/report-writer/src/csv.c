#include <string.h>
#include "report.h"

static FILE *out;

static void put_field(const char *text, int last)
{
    if (strpbrk(text, ",\"\n") == NULL) {
        fputs(text, out);
    } else {
        putc('"', out);
        for (; *text; putc(*text++, out))
            if (*text == '"')
                putc('"', out);
        putc('"', out);
    }
    fputs(last ? "\r\n" : ",", out);
}

static void begin(const Report *report, FILE *to)
{
    int i;

    out = to;
    for (i = 1; i <= report->column_count; i++)
        put_field(report->columns[i - 1].heading, i == report->column_count);
}

static void row(const Report *report, const Row *fields)
{
    const Column *column, *last = report->columns + report->column_count - 1;
    char room[TEXT_SIZE];

    for (column = report->columns; column <= last; column++) {
        Value value = evaluate(column->expr, fields);

        put_field(text_of(&value, room), column == last);
    }
}

static int end(const Report *report)
{
    (void) report;
    return 0;
}

const Writer csv_writer = { .begin = begin, .row = row, .end = end };
