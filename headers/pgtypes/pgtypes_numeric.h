#ifndef PGTYPES_NUMERIC
#define PGTYPES_NUMERIC
#include <pgtypes.h>
#pragma ecpg2ts module pgtypes

#define NUMERIC_POS 0x0000
#define NUMERIC_NEG 0x4000
#define NUMERIC_NAN 0xC000
#define NUMERIC_NULL 0xF000
#define NUMERIC_MAX_PRECISION 1000
#define NUMERIC_MAX_DISPLAY_SCALE NUMERIC_MAX_PRECISION
#define NUMERIC_MIN_DISPLAY_SCALE 0
#define NUMERIC_MIN_SIG_DIGITS 16
#define DECSIZE 30

typedef unsigned char NumericDigit;

typedef struct {
  int ndigits, weight, rscale, dscale, sign;
  NumericDigit *buf, *digits;
} numeric;

typedef struct {
  int ndigits, weight, rscale, dscale, sign;
  NumericDigit digits[DECSIZE];
} decimal;

numeric *PGTYPESnumeric_new(void);
decimal *PGTYPESdecimal_new(void);
void PGTYPESnumeric_free(numeric *value);
void PGTYPESdecimal_free(decimal *value);
int PGTYPESnumeric_copy(numeric *source, numeric *target);

int PGTYPESnumeric_add(numeric *left, numeric *right, numeric *result);
int PGTYPESnumeric_sub(numeric *left, numeric *right, numeric *result);
int PGTYPESnumeric_mul(numeric *left, numeric *right, numeric *result);
int PGTYPESnumeric_div(numeric *left, numeric *right, numeric *result);
int PGTYPESnumeric_cmp(numeric *left, numeric *right);

numeric *PGTYPESnumeric_from_asc(const char *text, char **end);
int PGTYPESnumeric_from_int(int value, numeric *target);
int PGTYPESnumeric_from_long(long value, numeric *target);
int PGTYPESnumeric_from_double(double value, numeric *target);
int PGTYPESnumeric_from_decimal(decimal *value, numeric *target);

char *PGTYPESnumeric_to_asc(numeric *value, int places);
int PGTYPESnumeric_to_int(numeric *value, int *target);
int PGTYPESnumeric_to_long(numeric *value, long *target);
int PGTYPESnumeric_to_double(numeric *value, double *target);
int PGTYPESnumeric_to_decimal(numeric *value, decimal *target);

#endif
