#ifndef PGTYPES_DATETIME
#define PGTYPES_DATETIME
#include <pgtypes_timestamp.h>
#pragma ecpg2ts module pgtypes

/* Days from 2000-01-01. */
typedef long date;

date *PGTYPESdate_new(void);
void PGTYPESdate_free(date *day);
void PGTYPESdate_today(date *target);
date PGTYPESdate_from_timestamp(timestamp moment);
date PGTYPESdate_from_asc(const char *text, char **end);
char *PGTYPESdate_to_asc(date day);
int PGTYPESdate_defmt_asc(date *target, const char *mask, const char *text);
int PGTYPESdate_fmt_asc(date day, const char *mask, char *output);
void PGTYPESdate_julmdy(date day, int *mdy);
void PGTYPESdate_mdyjul(int *mdy, date *target);
int PGTYPESdate_dayofweek(date day);

#endif
