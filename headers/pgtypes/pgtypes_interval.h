#ifndef PGTYPES_INTERVAL
#define PGTYPES_INTERVAL
#include <pgtypes.h>
#pragma ecpg2ts module pgtypes

#define HAVE_INT64_TIMESTAMP
typedef long int64;

typedef struct {
  long time;
  long month;
} interval;

interval *PGTYPESinterval_new(void);
void PGTYPESinterval_free(interval *span);
int PGTYPESinterval_copy(interval *source, interval *target);
interval *PGTYPESinterval_from_asc(const char *text, char **end);
char *PGTYPESinterval_to_asc(interval *span);

#endif
