#ifndef _ECPG_INFORMIX_H
#define _ECPG_INFORMIX_H
#include <ecpglib.h>
#include <pgtypes_date.h>
#include <pgtypes_numeric.h>
#pragma ecpg2ts module informix

#define SQLNOTFOUND 100

#define ECPG_INFORMIX_NUM_OVERFLOW -1200
#define ECPG_INFORMIX_NUM_UNDERFLOW -1201
#define ECPG_INFORMIX_DIVIDE_ZERO -1202
#define ECPG_INFORMIX_BAD_YEAR -1204
#define ECPG_INFORMIX_BAD_MONTH -1205
#define ECPG_INFORMIX_BAD_DAY -1206
#define ECPG_INFORMIX_ENOSHORTDATE -1209
#define ECPG_INFORMIX_DATE_CONVERT -1210
#define ECPG_INFORMIX_OUT_OF_MEMORY -1211
#define ECPG_INFORMIX_ENOTDMY -1212
#define ECPG_INFORMIX_BAD_NUMERIC -1213
#define ECPG_INFORMIX_BAD_EXPONENT -1216
#define ECPG_INFORMIX_BAD_DATE -1218
#define ECPG_INFORMIX_EXTRA_CHARS -1264

int decadd(decimal *left, decimal *right, decimal *result);
int decsub(decimal *left, decimal *right, decimal *result);
int decmul(decimal *left, decimal *right, decimal *result);
int decdiv(decimal *left, decimal *right, decimal *result);
int deccmp(decimal *left, decimal *right);
void deccopy(decimal *source, decimal *target);
int deccvasc(const char *text, int length, decimal *target);
int deccvint(int value, decimal *target);
int deccvlong(long value, decimal *target);
int deccvdbl(double value, decimal *target);
int dectoasc(decimal *value, char *output, int size, int places);
int dectoint(decimal *value, int *target);
int dectolong(decimal *value, long *target);
int dectodbl(decimal *value, double *target);

void rtoday(date *target);
int rdatestr(date day, char *output);
int rstrdate(const char *text, date *target);
int rdefmtdate(date *target, const char *mask, const char *text);
int rfmtdate(date day, const char *mask, char *output);
int rjulmdy(date day, short *mdy);
int rmdyjul(short *mdy, date *target);
int rdayofweek(date day);

void dtcurrent(timestamp *target);
int dtcvasc(const char *text, timestamp *target);
int dtcvfmtasc(const char *text, const char *mask, timestamp *target);
int dtsub(timestamp *later, timestamp *earlier, interval *result);
int dttoasc(timestamp *moment, char *output);
int dttofmtasc(timestamp *moment, char *output, int size, const char *mask);
int intoasc(interval *span, char *output);

int rfmtlong(long value, const char *mask, char *output);
void rupshift(char *text);
int byleng(const char *text, int length);
void ldchar(const char *text, int length, char *output);

int risnull(int type, const void *variable);
int rsetnull(int type, void *variable);

/* libecpg_compat defines these four to do nothing and return 0. */
int rgetmsg(int number, char *output, int size);
int rtypalign(int offset, int type);
int rtypmsize(int type, int length);
int rtypwidth(int type, int length);

/* Only the precompiler's own output calls these. */
__attribute__((unsupported)) void ECPG_informix_set_var(int number, void *variable, int line);
__attribute__((unsupported)) void *ECPG_informix_get_var(int number);
__attribute__((unsupported)) void ECPG_informix_reset_sqlca(void);

#endif
