/* Answers each line of tab-separated arguments with what the real libraries do. driver.ts is its twin. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <ecpg_informix.h>

#define UNTOUCHED 7777
#define IS(name) (strcmp(arg[0], name) == 0)
/* Prints a call's result and the errno that it leaves. */
#define CALL(call) do { errno = UNTOUCHED; long got = (long) (call); printf("%ld %d|", got, errno); } while (0)
#define SHOW(n) do { \
    printf("%d %d %d %d ", (n)->weight, (n)->rscale, (n)->dscale, (n)->sign); \
    for (int i = 0; i < (n)->ndigits; i++) putchar('0' + (n)->digits[i]); \
    putchar('|'); \
  } while (0)

static char *arg[5], out[4096], *end;

static void text(const char *s) {
  for (s = s ? s : "NULL"; *s; s++) putchar(*s == '\n' ? '~' : *s);
  putchar('|');
}

static void show_end(void) { printf("%ld|", end ? end - arg[1] : -1); }
static void show_double(double d) { long bits; memcpy(&bits, &d, 8); d != d ? printf("NaN|") : printf("%ld|", bits); }

/* "i12" is made from a long, "d1.5" from a double, anything else from text. */
static numeric *operand(char *s) {
  numeric *n = PGTYPESnumeric_new();
  if (*s == 'i') CALL(PGTYPESnumeric_from_long(atol(s + 1), n));
  else if (*s == 'd') CALL(PGTYPESnumeric_from_double(atof(s + 1), n));
  else n = PGTYPESnumeric_from_asc(s, NULL);
  SHOW(n);
  return n;
}

static void decimal_operand(char *s, decimal *d) {
  if (*s == 'i') CALL(deccvlong(atol(s + 1), d));
  else if (*s == 'j') CALL(deccvint(atoi(s + 1), d));
  else if (*s == 'd') CALL(deccvdbl(atof(s + 1), d));
  else CALL(deccvasc(s, 34, d));
  SHOW(d);
}

static void numbers(void) {
  int i = 7; long l = 7; double d = 7;
  if (IS("numeric")) {
    numeric *n;
    decimal small = {0};
    CALL((n = PGTYPESnumeric_from_asc(arg[1], &end)) != NULL);
    show_end();
    if (!n) return;
    SHOW(n);
    text(PGTYPESnumeric_to_asc(n, atoi(arg[2])));
    CALL(PGTYPESnumeric_to_int(n, &i));
    CALL(PGTYPESnumeric_to_long(n, &l));
    CALL(PGTYPESnumeric_to_double(n, &d));
    CALL(PGTYPESnumeric_to_decimal(n, &small));
    SHOW(&small);
  } else if (IS("arithmetic")) {
    int (*operations[])(numeric *, numeric *, numeric *) = {PGTYPESnumeric_add, PGTYPESnumeric_sub, PGTYPESnumeric_mul, PGTYPESnumeric_div};
    numeric *a = operand(arg[1]), *b = operand(arg[2]);
    CALL(PGTYPESnumeric_cmp(a, b));
    for (char *step = arg[3]; *step; step++) {
      CALL(operations[*step - '0'](a, b, a));
      SHOW(a);
      text(PGTYPESnumeric_to_asc(a, -1));
    }
  } else if (IS("decimal")) {
    int (*operations[])(decimal *, decimal *, decimal *) = {decadd, decsub, decmul, decdiv};
    decimal a, b, result;
    decimal_operand(arg[1], &a);
    decimal_operand(arg[2], &b);
    CALL(deccmp(&a, &b));
    for (int k = 0; k < 4; k++) {
      deccopy(&b, &result);
      CALL(operations[k](&a, &b, &result));
      SHOW(&result);
    }
    CALL(dectoasc(&a, out, atoi(arg[3]), atoi(arg[4])));
    CALL(dectoint(&a, &i));
    CALL(dectolong(&a, &l));
    CALL(dectodbl(&a, &d));
  } else return;
  printf("%d %ld|", i, l);
  show_double(d);
}

static void times(void) {
  long value = 7, first = arg[1] ? atol(arg[1]) : 0;
  interval span = {7, 7}, *parsed;
  if (IS("moment")) {
    CALL(value = PGTYPESdate_from_asc(arg[1], &end));
    show_end();
    text(PGTYPESdate_to_asc(value));
    CALL(value = PGTYPEStimestamp_from_asc(arg[1], NULL));
    text(PGTYPEStimestamp_to_asc(value));
    CALL(dtcvasc(arg[1], &value));
  } else if (IS("date")) {
    int mdy[3];
    short small[3];
    PGTYPESdate_julmdy(first, mdy);
    rjulmdy(first, small);
    printf("%d %d %d %d %d|", mdy[0], mdy[1], mdy[2], small[2], rdayofweek(first));
    CALL(rdatestr(first, out));
    text(out);
    memset(out, 0, sizeof out);
    CALL(rfmtdate(first, arg[2], out));
  } else if (IS("mdy")) {
    int mdy[] = {first, atoi(arg[2]), atoi(arg[3])};
    PGTYPESdate_mdyjul(mdy, &value);
  } else if (IS("read-date")) {
    CALL(PGTYPESdate_defmt_asc(&value, arg[2], arg[1]));
    CALL(rdefmtdate(&value, arg[2], arg[1]));
    CALL(rstrdate(arg[1], &value));
  } else if (IS("write-timestamp")) {
    CALL(PGTYPEStimestamp_fmt_asc(&first, out, atoi(arg[3]), arg[2]));
    CALL(PGTYPESdate_from_timestamp(first));
  } else if (IS("read-timestamp")) {
    CALL(PGTYPEStimestamp_defmt_asc(arg[1], arg[2], &value));
  } else if (IS("interval")) {
    CALL((parsed = PGTYPESinterval_from_asc(arg[1], &end)) != NULL);
    show_end();
    if (parsed) PGTYPESinterval_copy(parsed, &span);
    CALL(intoasc(&span, out));
  } else if (IS("shift")) {
    long other = first;
    span = (interval){atol(arg[2]), atol(arg[3])};
    text(PGTYPESinterval_to_asc(&span));
    CALL(PGTYPEStimestamp_add_interval(&first, &span, &value));
    text(PGTYPEStimestamp_to_asc(value));
    CALL(PGTYPEStimestamp_sub_interval(&other, &span, &value));
    CALL(PGTYPEStimestamp_sub(&first, &other, &span));
  } else return;
  printf("%ld %ld %ld|", value, span.time, span.month);
}

static void others(void) {
  if (IS("long")) CALL(rfmtlong(atol(arg[1]), arg[2], out));
  else if (IS("characters")) {
    CALL(byleng(arg[1], atoi(arg[2])));
    ldchar(arg[1], atoi(arg[2]), out);
    rupshift(out);
  } else if (IS("null")) {
    char variable[64];
    memset(variable, atoi(arg[2]), sizeof variable);
    CALL(risnull(atoi(arg[1]), variable));
    CALL(rsetnull(atoi(arg[1]), variable));
    CALL(risnull(atoi(arg[1]), variable));
    for (int i = 0; i < 64; i++) printf("%02x", variable[i] & 0xff);
  }
}

int main(void) {
  char line[4096];
  while (fgets(line, sizeof line, stdin)) {
    char *rest = line;
    line[strcspn(line, "\n")] = '\0';
    for (int i = 0; i < 5; i++) arg[i] = strsep(&rest, "\t");
    memset(out, 0, sizeof out);
    end = NULL;
    numbers();
    times();
    others();
    text(out);
    putchar('\n');
    fflush(stdout);
  }
  return 0;
}
