#ifndef ECPG_SQLDA_COMPAT_H
#define ECPG_SQLDA_COMPAT_H
#pragma ecpg2ts module ecpg

typedef struct sqlvar_compat {
  short sqltype;
  int sqllen;
  char *sqldata;
  short *sqlind;
  char *sqlname, *sqlformat;
  short sqlitype, sqlilen;
  char *sqlidata;
  int sqlxid;
  char *sqltypename;
  short sqltypelen, sqlownerlen, sqlsourcetype;
  char *sqlownername;
  int sqlsourceid;
  char *sqlilongdata;
  int sqlflags;
  void *sqlreserved;
} sqlvar_compat_t;

typedef struct sqlda_compat {
  short sqld;
  struct sqlvar_compat *sqlvar;
  char desc_name[19];
  short desc_occ;
  struct sqlda_compat *desc_next;
  void *reserved;
} sqlda_compat_t;

#endif
