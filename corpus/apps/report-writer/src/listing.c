#include <string.h>
#include "report.h"

typedef char Cells[MAX_COLUMNS][TEXT_SIZE];

static struct {
    FILE *out;
    int   page, line, width;
    long  rows;
    Value keys[MAX_BREAKS];
    Value above[MAX_COLUMNS];
    Tally tallies[MAX_BREAKS + 1][MAX_COLUMNS];     /* level 0 is the whole report */
} state;

static void put_cells(const Report *report, Cells cells)
{
    char line[MAX_COLUMNS * (NAME_SIZE + 1)], *end = line;
    int i;

    for (i = 0; i < report->column_count; i++) {
        int width = (int) strlen(report->columns[i].picture);

        end += sprintf(end, "%-*.*s ", width, width, cells[i]);
    }
    while (end > line && end[-1] == ' ')
        end--;
    fprintf(state.out, "%.*s\n", (int) (end - line), line);
    state.line++;
}

static void put_rule(const Report *report, char mark, int only_totals)
{
    Cells cells = { "" };
    int i;

    for (i = 0; i < report->column_count; i++)
        if (!only_totals || report->columns[i].total)
            memset(cells[i], mark, NAME_SIZE);
    put_cells(report, cells);
}

static void make_room(const Report *report, int lines)
{
    Cells cells;
    int i;

    if (state.line > 0 && state.line + lines <= report->page_length)
        return;
    fprintf(state.out, "%s%-*s Page %2d\n", state.page ? "\f" : "", state.width - 9, report->title, state.page + 1);
    state.page++;
    state.line = 1;
    for (i = 0; i < report->column_count; i++) {
        const Column *column = report->columns + i;

        sprintf(cells[i], "%*s", *column->picture == 'X' ? 0 : (int) strlen(column->picture), column->heading);
        state.above[i] = null_value();
    }
    put_cells(report, cells);
    put_rule(report, '-', 0);
}

static void put_totals(const Report *report, int level)
{
    char room[TEXT_SIZE];
    Cells cells;
    int i;

    for (i = 0; i < report->column_count; i++) {
        Value total = tally_result(&state.tallies[level][i], report->columns[i].total);

        format_value(&total, report->columns[i].picture, cells[i]);
    }
    snprintf(cells[0], TEXT_SIZE, "%.*s %s", MAX_BREAKS - level, "***", level ? text_of(&state.keys[level - 1], room) : "All");
    make_room(report, 2);
    put_rule(report, level ? '-' : '=', 1);
    put_cells(report, cells);
    memset(state.tallies[level], 0, sizeof state.tallies[level]);
}

static void close_groups(const Report *report, int outermost)
{
    int level;

    for (level = report->break_count; level >= outermost; level--)
        put_totals(report, level);
}

/* Moves one line's worth of words from `rest` to `cell`. */
static void take_words(char *rest, char *cell, size_t width)
{
    size_t cut = strlen(rest);

    if (cut > width) {
        for (cut = width; cut > 0 && rest[cut] != ' '; cut--)
            ;
        if (cut == 0)
            cut = width;
    }
    sprintf(cell, "%.*s", (int) cut, rest);
    cut += rest[cut] == ' ';
    memmove(rest, rest + cut, strlen(rest + cut) + 1);
}

static void begin(const Report *report, FILE *out)
{
    int i;

    memset(&state, 0, sizeof state);
    state.out = out;
    for (i = 0; i < report->column_count; i++)
        state.width += strlen(report->columns[i].picture) + 1;
}

static void row(const Report *report, const Row *fields)
{
    Cells cells, rest = { "" };
    Value keys[MAX_BREAKS];
    int changed = 0, level, more, i;

    for (level = report->break_count; level > 0; level--) {
        keys[level - 1] = evaluate(report->breaks[level - 1].expr, fields);
        if (compare_values(&keys[level - 1], &state.keys[level - 1]) != 0)
            changed = level;
    }
    if (state.rows++ > 0 && changed) {
        close_groups(report, changed);
        if (report->breaks[changed - 1].new_page)
            state.line = 0;
    }
    memcpy(state.keys, keys, report->break_count * sizeof(Value));

    make_room(report, 1);
    for (i = 0; i < report->column_count; i++) {
        const Column *column = &report->columns[i];
        Value value = evaluate(column->expr, fields);

        for (level = 0; level <= report->break_count; level++)
            tally_add(&state.tallies[level][i], &value);
        cells[i][0] = '\0';
        if (column->wrap && value.kind == V_TEXT)
            strcpy(rest[i], value.as.text);
        else if (!column->once || compare_values(&value, &state.above[i]) != 0)
            format_value(&value, column->picture, cells[i]);
        state.above[i] = value;
    }
    do {
        for (more = i = 0; i < report->column_count; i++) {
            if (rest[i][0])
                take_words(rest[i], cells[i], strlen(report->columns[i].picture));
            more |= rest[i][0];
        }
        put_cells(report, cells);
        memset(cells, 0, sizeof cells);
    } while (more);
}

static int end(const Report *report)
{
    if (state.rows > 0)
        close_groups(report, 0);
    else
        fprintf(state.out, "%s: no rows\n", report->title);
    return state.page;
}

const Writer listing_writer = { begin, row, end };
