#ifndef ECPG_SQLDA_NATIVE_H
#define ECPG_SQLDA_NATIVE_H
#pragma ecpg2ts module ecpg

#define NAMEDATALEN 64

struct sqlname { short length; char data[NAMEDATALEN]; };
typedef struct sqlvar_struct { short sqltype, sqllen; char *sqldata; short *sqlind; struct sqlname sqlname; } sqlvar_t;
typedef struct sqlda_struct {
  char sqldaid[8];
  __count sqldabc;
  short sqln, sqld;
  struct sqlda_struct *desc_next;
  struct sqlvar_struct sqlvar[1];
} sqlda_t;

#endif
