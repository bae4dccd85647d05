/* Tables whose columns are as wide as their contents. Cells are separated by tabs. */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include "desk.h"

#define MOST_COLUMNS 8

struct grid {
    char **cells;
    int    count, room, columns;
    int    width[MOST_COLUMNS];
    unsigned right_aligned;
};

/* Counts characters, not the bytes of UTF-8. */
static int shown_width(const char *text)
{
    int width = 0;

    for (; *text; text++)
        width += (*text & 0xC0) != 0x80;
    return width;
}

static void add_cells(grid_t *grid, const char *row)
{
    int column = 0;

    do {
        size_t length = strcspn(row, "\t");
        char *cell = malloc(length + 1);

        memcpy(cell, row, length);
        cell[length] = '\0';
        if (grid->count == grid->room) {
            grid->room = grid->room ? grid->room * 2 : 4;
            grid->cells = realloc(grid->cells, grid->room * sizeof *grid->cells);
        }
        grid->cells[grid->count++] = cell;
        if (shown_width(cell) > grid->width[column])
            grid->width[column] = shown_width(cell);
        column++;
        row += length;
    } while (*row++);
}

/* A heading that ends in > has its column aligned to the right. */
grid_t *grid_new(const char *headings)
{
    grid_t *grid = calloc(1, sizeof *grid);
    int i;

    add_cells(grid, headings);
    grid->columns = grid->count;
    for (i = 0; i < grid->columns; i++) {
        char *mark = strrchr(grid->cells[i], '>');

        if (mark) {
            *mark = '\0';
            grid->right_aligned |= 1u << i;
        }
    }
    return grid;
}

void grid_add(grid_t *grid, const char *format, ...)
{
    char row[400];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(row, sizeof row, format, arguments);
    va_end(arguments);
    add_cells(grid, row);
}

/* Prints and frees the grid, and returns how many rows it had. */
int grid_print(grid_t *grid)
{
    int rows = grid->count / grid->columns - 1, i;

    for (i = 0; i < grid->count; i++) {
        int column = i % grid->columns;
        char *cell = grid->cells[i];
        int width = grid->width[column] + (int) strlen(cell) - shown_width(cell);

        if (rows > 0)
            printf("| %*s %s", grid->right_aligned >> column & 1 ? width : -width, cell,
                   column == grid->columns - 1 ? "|\n" : "");
        free(cell);
    }
    free(grid->cells);
    free(grid);
    return rows;
}
