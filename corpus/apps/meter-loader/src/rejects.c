/* The database refuses a line only when its batch is sent, so rejects are sorted before they are written. */
#include <stdlib.h>
#include <string.h>
#include "loader.h"

typedef struct {
    int    line_no;
    REASON reason;
    char  *text;
} REJECT;

static const char *const reason_text[REASON_COUNT] = {
    "good",
    "layout",
    "date",
    "number",
    "unknown meter",
    "removed meter",
    "too many digits",
    "already read",
    "unknown reader",
    "method",
    "serial in use",
};

static REJECT *rejects;
static int count, room;

void reject(FEED *feed, int line_no, const char *text, REASON reason)
{
    if (count == room) {
        room += 4;
        rejects = (REJECT *) realloc(rejects, room * sizeof(REJECT));
    }
    rejects[count].line_no = line_no;
    rejects[count].reason = reason;
    rejects[count].text = strdup(text);
    count++;
    feed->rejected++;
}

static int by_line(a, b)
const void *a, *b;
{
    return ((const REJECT *) a)->line_no - ((const REJECT *) b)->line_no;
}

int rejects_write(FEED *feed)
{
    char name[sizeof feed->name + 8];
    FILE *out;
    int i;

    if (count == 0)
        return OK;
    sprintf(name, "%s.rej", feed->name);
    if ((out = fopen(name, "w")) == NULL)
        return FAILED;
    qsort(rejects, count, sizeof(REJECT), by_line);
    for (i = 0; i < count; i++)
        fprintf(out, "%03d %s: %s\n", rejects[i].line_no, reason_text[rejects[i].reason], rejects[i].text);
    return fclose(out) == 0 ? OK : FAILED;
}

void rejects_forget(void)
{
    while (count > 0)
        free(rejects[--count].text);
}
