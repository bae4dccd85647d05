#ifndef REPORT_H
#define REPORT_H

#include <setjmp.h>
#include <stdio.h>

#define NAME_SIZE    24
#define TEXT_SIZE    64
#define MAX_FIELDS   24
#define MAX_COLUMNS  12
#define MAX_BREAKS   3
#define MAX_PARAMS   4

typedef struct {
    enum { V_NULL, V_NUMBER, V_TEXT } kind;
    union {
        double number;
        char   text[TEXT_SIZE];
    } as;
} Value;

typedef struct {
    int   count;
    char  names[MAX_FIELDS][NAME_SIZE];
    Value values[MAX_FIELDS];
} Row;

typedef struct Expr Expr;
struct Expr {
    int   op;               /* an operator's character, or one of the OP_ values */
    Value constant;
    char  name[NAME_SIZE];
    Expr *operand[3];
};
enum { OP_CONSTANT = 256, OP_FIELD, OP_CALL, OP_NEGATE, OP_LE, OP_GE, OP_NE };

typedef enum { T_NONE, T_SUM, T_AVG, T_MIN, T_MAX, T_COUNT } Total;

typedef struct {
    char     heading[NAME_SIZE];
    char     picture[NAME_SIZE];
    Expr    *expr;
    Total    total;
    unsigned once : 1;      /* left blank while its value repeats */
    unsigned wrap : 1;
} Column;

typedef struct {
    char   name[NAME_SIZE];
    char   title[TEXT_SIZE];
    char   query[1024];
    char   output[TEXT_SIZE];
    enum { S_LISTING, S_CSV, S_CROSSTAB } style;
    int    page_length;
    Expr  *filter;
    int    column_count, break_count, param_count;
    Column columns[MAX_COLUMNS];
    struct { Expr *expr; int new_page; } breaks[MAX_BREAKS];
    struct { char name[NAME_SIZE], value[TEXT_SIZE]; } params[MAX_PARAMS];
} Report;

/* What each style does with the rows. */
typedef struct {
    void (*begin)(const Report *, FILE *);
    void (*row)(const Report *, const Row *);
    int  (*end)(const Report *);            /* returns the number of pages */
} Writer;

typedef struct { double sum, least, most; long count; } Tally;

extern const Writer listing_writer, csv_writer, crosstab_writer;
extern jmp_buf on_failure;
extern char failure[160];

void  fail(const char *format, ...);
void *arena_take(size_t size);
void  arena_release(void);

Value null_value(void);
Value number_value(double number);
Value text_value(const char *text);
const char *text_of(const Value *value, char *room);
int   compare_values(const Value *a, const Value *b);
void  tally_add(Tally *tally, const Value *value);
Value tally_result(const Tally *tally, Total total);

Expr *parse_expression(const char **at);
Value evaluate(const Expr *expr, const Row *row);
void  format_value(const Value *value, const char *picture, char *out);
void  read_definition(Report *report, char *line);

void  load_report(Report *report, const char *name);
long  run_query(const Report *report, const Writer *writer);
const char *look_up(const char *list, const char *code);

#endif
