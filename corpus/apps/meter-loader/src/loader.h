#ifndef LOADER_H
#define LOADER_H

#include <stdio.h>

#define OK     0
#define FAILED (-1)

#define SERIAL_LEN 8
#define SENDER_LEN 6
#define DATE_LEN   8
#define LINE_LEN   120
#define MAX_BATCH  50

#define SQLOK        0
#define SQLNOTFOUND  1403
#define SQLDUPLICATE (-1)
#define SQLCHECK     (-2290)
#define SQLNOPARENT  (-2291)

typedef enum {
    GOOD,
    BAD_LAYOUT,
    BAD_DATE,
    BAD_NUMBER,
    UNKNOWN_METER,
    REMOVED_METER,
    TOO_MANY_DIGITS,
    ALREADY_READ,
    UNKNOWN_READER,
    BAD_METHOD,
    SERIAL_IN_USE,
    REASON_COUNT
} REASON;

/* One line of a feed. Which members are set depends on its kind. */
typedef struct {
    char kind;                          /* H, R, X or T */
    int  line_no;
    char text[LINE_LEN + 1];
    char serial[SERIAL_LEN + 1];        /* the sender, in a header */
    char new_serial[SERIAL_LEN + 1];
    char taken[DATE_LEN + 1];
    long value;                         /* the dials; a header's sequence; a trailer's total */
    int  count;                         /* the reader; a new meter's digits; a trailer's count */
    char method;
    char remark[21];
} RECORD;

typedef struct {
    char  name[64];
    FILE *in;
    int   line_no;
    long  file_id;
    char  sender[SENDER_LEN + 1];
    char  made[DATE_LEN + 1];
    int   details;
    long  hash_total;
    int   stored;
    int   exchanged;
    int   rejected;
} FEED;

typedef struct meter {
    char          serial[SERIAL_LEN + 1];
    long          id;
    int           digits;
    int           removed;
    struct meter *next;
} METER;

typedef struct {
    char login[64];
    int  batch_rows;
    int  tolerance;                     /* percent of a file's lines that may be rejected */
    char estimate_on[DATE_LEN + 1];
    char region[9];
} OPTIONS;

extern OPTIONS g_options;

/* feed.c */
int    feed_open(FEED *feed, const char *name);
int    feed_next(FEED *feed, RECORD *record, REASON *reason);
void   feed_close(FEED *feed, const char *suffix);
int    valid_date(const char *text);
long   dial_span(int digits);

/* rejects.c */
void   reject(FEED *feed, int line_no, const char *text, REASON reason);
int    rejects_write(FEED *feed);
void   rejects_forget(void);

/* ora.pc */
int    ora_connect(char *login);
int    ora_error(const char *doing, long code);
int    ora_finish(int keep);
int    ora_disconnect(void);

/* control.pc */
int    control_begin(FEED *feed, const RECORD *header);
int    control_end(FEED *feed);
int    control_refuse(FEED *feed, const char *why);

/* meters.pc */
int    meters_load(void);
METER *meter_find(const char *serial);
METER *meter_add(const char *serial, long id, int digits, int removed);
void   meters_free(void);

/* store.pc */
int    store_add(FEED *feed, const RECORD *record, const METER *meter);
int    store_flush(FEED *feed);
void   store_discard(void);

/* exchange.pc */
int    exchange_meter(FEED *feed, const RECORD *record, METER *old);

/* usage.pc */
int    usage_compute(void);
int    usage_summarise(void);

/* estimate.pc */
int    estimate_missing(char *on);

/* report.pc */
int    report_regions(char *top);
int    report_files(void);

#endif
