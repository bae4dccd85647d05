#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct { char prefix[8]; int zone; } ROUTE;
typedef struct { ROUTE *rows; int count; } ROUTES;

static int compare(const void *a, const void *b) { return strcmp(((ROUTE *) a)->prefix, ((ROUTE *) b)->prefix); }

static void add(ROUTES *table, const char *prefix, int zone)
{
    table->rows = (ROUTE *) realloc(table->rows, ++table->count * sizeof(ROUTE));
    strcpy(table->rows[table->count - 1].prefix, prefix);
    (table->rows + table->count - 1)->zone = zone;
}

int main(int argc, char **argv)
{
    ROUTES table = { NULL, 0 };

    add(&table, "56", 1); add(&table, "1", 4); add(&table, "569", 2); add(&table, "1809", 6); add(&table, "44", 5);
    qsort(table.rows, table.count, sizeof(ROUTE), compare);
    for (int i = 1; i < argc; i++) {
        ROUTE key = { "" }, *found = NULL;
        strncpy(key.prefix, argv[i], sizeof key.prefix - 1);
        for (size_t n = strlen(key.prefix); n && !found; key.prefix[--n] = 0)
            found = bsearch(&key, table.rows, table.count, sizeof key, compare);
        printf("%s: zone %d, row %d\n", argv[i], found ? found->zone : 0, found ? (int) (found - table.rows) : -1);
    }
    free(table.rows);
    return 0;
}
