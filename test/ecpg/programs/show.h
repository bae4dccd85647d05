#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Prints all of sqlca that a statement can set. */
static void show(const char *what)
{
    int i;
    printf("%s: %ld %.5s rows %ld warn ", what, sqlca.sqlcode, sqlca.sqlstate, sqlca.sqlerrd[2]);
    for (i = 0; i < 3; i++)
        putchar(sqlca.sqlwarn[i] ? sqlca.sqlwarn[i] : '-');
    printf(" %d [%s]\n", sqlca.sqlerrm.sqlerrml, sqlca.sqlerrm.sqlerrmc);
}

static void bytes(const void *memory, int size)
{
    int i;
    for (i = 0; i < size; i++)
        printf("%02x", ((const unsigned char *) memory)[i]);
    putchar('\n');
}
