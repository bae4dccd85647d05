#ifndef PGTYPES_TIMESTAMP
#define PGTYPES_TIMESTAMP
#include <pgtypes_interval.h>
#pragma ecpg2ts module pgtypes

/* Microseconds from 2000-01-01. */
typedef long timestamp;
typedef long TimestampTz;

void PGTYPEStimestamp_current(timestamp *target);
timestamp PGTYPEStimestamp_from_asc(const char *text, char **end);
char *PGTYPEStimestamp_to_asc(timestamp moment);
int PGTYPEStimestamp_defmt_asc(const char *text, const char *mask, timestamp *target);
int PGTYPEStimestamp_fmt_asc(timestamp *moment, char *output, int size, const char *mask);
int PGTYPEStimestamp_sub(timestamp *later, timestamp *earlier, interval *result);
int PGTYPEStimestamp_add_interval(timestamp *moment, interval *span, timestamp *result);
int PGTYPEStimestamp_sub_interval(timestamp *moment, interval *span, timestamp *result);

#endif
