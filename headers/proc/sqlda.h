/* The descriptor of Oracle's dynamic SQL, method 4. */
#ifndef SQLDA_
#define SQLDA_ 1
#include <sqlcpr.h>
#pragma ecpg2ts module proc

typedef struct SQLDA {
  int N;
  char **V;
  int *L;
  short *T;
  short **I;
  int F;
  char **S;
  short *M;
  short *C;
  char **X;
  short *Y;
  short *Z;
} SQLDA;

SQLDA *sqlald(int max_vars, __size max_name, __size max_indicator_name);
SQLDA *sqlaldt(void *context, int max_vars, __size max_name, __size max_indicator_name);
SQLDA *SQLSQLDAAlloc(void *context, int max_vars, __size max_name, __size max_indicator_name);

#endif
