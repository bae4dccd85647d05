/* One line of a report's definition: a keyword, then what it takes. */
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include "report.h"

static int index_of(const char *word, const char *const *choices)
{
    int i;

    for (i = 0; word && choices[i]; i++)
        if (strcasecmp(word, choices[i]) == 0)
            return i;
    return -1;
}

static Expr *whole_expression(const char *text)
{
    Expr *expr = parse_expression(&text);

    if (*text)
        fail("cannot read \"%.12s\"", text);
    return expr;
}

/* heading; expression; picture[; option]... */
static void read_column(Report *report, char *rest)
{
    static const char *const options[] = { "", "sum", "avg", "min", "max", "count", "once", "wrap", NULL };
    Column *column = &report->columns[report->column_count];
    char *saved, *heading = strtok_r(rest, ";", &saved), *formula = strtok_r(NULL, ";", &saved);
    char *picture = strtok_r(NULL, "; ", &saved), *option;

    if (report->column_count++ == MAX_COLUMNS || !picture)
        fail("a column needs a heading, a value and a picture");
    strncpy(column->heading, heading, NAME_SIZE - 1);
    strncpy(column->picture, picture, NAME_SIZE - 1);
    column->expr = whole_expression(formula);
    while ((option = strtok_r(NULL, "; ", &saved)) != NULL) {
        int chosen = index_of(option, options);

        if (chosen < 0)
            fail("unknown option %s", option);
        else if (chosen <= T_COUNT)
            column->total = (Total) chosen;
        else if (chosen == T_COUNT + 1)
            column->once = 1;
        else
            column->wrap = 1;
    }
}

void read_definition(Report *report, char *line)
{
    enum { TITLE, QUERY, PARAM, WHERE, COLUMN, BREAK, EJECT, PAGE, STYLE, OUTPUT };
    static const char *const keywords[] = {
        "title", "query", "param", "where", "column", "break", "eject", "page", "style", "output", NULL
    };
    static const char *const styles[] = { "listing", "csv", "crosstab", NULL };
    char *rest = line + strcspn(line, " ");
    int keyword, style;

    if (*line == '\0' || *line == '#')
        return;
    if (*rest)
        *rest++ = '\0';
    switch (keyword = index_of(line, keywords)) {
    case TITLE:
        strncpy(report->title, rest, TEXT_SIZE - 1);
        break;
    case QUERY:
        if (strlen(report->query) + strlen(rest) + 2 > sizeof report->query)
            fail("the query is too long");
        strcat(strcat(report->query, rest), " ");
        break;
    case PARAM:
        if (report->param_count == MAX_PARAMS)
            fail("too many parameters");
        sscanf(rest, "%23s %63[^\n]", report->params[report->param_count].name, report->params[report->param_count].value);
        report->param_count++;
        break;
    case WHERE:
        report->filter = whole_expression(rest);
        break;
    case COLUMN:
        read_column(report, rest);
        break;
    case BREAK:
    case EJECT:
        if (report->break_count == MAX_BREAKS)
            fail("too many breaks");
        report->breaks[report->break_count].new_page = keyword == EJECT;
        report->breaks[report->break_count++].expr = whole_expression(rest);
        break;
    case PAGE:
        report->page_length = atoi(rest);
        break;
    case STYLE:
        if ((style = index_of(rest, styles)) < 0)
            fail("unknown style %s", rest);
        report->style = style;
        break;
    case OUTPUT:
        strncpy(report->output, rest, TEXT_SIZE - 1);
        break;
    default:
        fail("unknown keyword %s", line);
    }
}
