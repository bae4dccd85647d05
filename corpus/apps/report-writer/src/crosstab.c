/* The first column goes down the side, the second across the top, and the third is totalled in the cells. */
#include <string.h>
#include "report.h"

#define MAX_KEYS 12
#define MARGIN   MAX_KEYS

typedef struct {
    int   count;
    Value keys[MAX_KEYS];
    int   order[MAX_KEYS + 1];
} Axis;

static FILE *out;
static Axis down, across;
static Tally (*cells)[MAX_KEYS + 1];

static int place_on(Axis *axis, Value key)
{
    int at, i;

    for (at = 0; at < axis->count; at++) {
        int side = compare_values(&key, &axis->keys[axis->order[at]]);

        if (side == 0)
            return axis->order[at];
        if (side < 0)
            break;
    }
    if (axis->count == MAX_KEYS)
        fail("more than %d headings", MAX_KEYS);
    for (i = axis->count; i > at; i--)
        axis->order[i] = axis->order[i - 1];
    axis->keys[axis->count] = key;
    return axis->order[at] = axis->count++;
}

static void begin(const Report *report, FILE *to)
{
    static Tally storage[MAX_KEYS + 1][MAX_KEYS + 1];

    if (report->column_count != 3)
        fail("a cross-tabulation needs three columns");
    out = to;
    down.count = across.count = 0;
    cells = memset(storage, 0, sizeof storage);
}

static void row(const Report *report, const Row *fields)
{
    int y = place_on(&down, evaluate(report->columns[0].expr, fields));
    int x = place_on(&across, evaluate(report->columns[1].expr, fields));
    Value value = evaluate(report->columns[2].expr, fields);

    tally_add(&cells[y][x], &value);
    tally_add(&cells[y][MARGIN], &value);
    tally_add(&cells[MARGIN][x], &value);
    tally_add(&cells[MARGIN][MARGIN], &value);
}

static const char *heading(const Axis *axis, int place, char *room)
{
    return place == axis->count ? "All" : text_of(axis->keys + axis->order[place], room);
}

static int end(const Report *report)
{
    const Column *body = &report->columns[2];
    int side = (int) strlen(report->columns[0].picture), x, y;
    char text[TEXT_SIZE];

    down.order[down.count] = across.order[across.count] = MARGIN;
    fprintf(out, "%s\n%-*s", report->title, side, report->columns[0].heading);
    for (x = 0; x <= across.count; x++)
        fprintf(out, " %*s", (int) strlen(body->picture), heading(&across, x, text));
    for (y = 0; y <= down.count; y++) {
        fprintf(out, "\n%-*.*s", side, side, heading(&down, y, text));
        for (x = 0; x <= across.count; x++) {
            Value total = tally_result(&cells[down.order[y]][across.order[x]], body->total);

            format_value(&total, body->picture, text);
            fprintf(out, " %s", text);
        }
    }
    fputc('\n', out);
    return 1;
}

const Writer crosstab_writer = { begin, row, end };
