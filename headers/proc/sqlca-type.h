#ifndef __SQLCA_TYPE
#define __SQLCA_TYPE 1
#pragma ecpg2ts module proc

struct sqlca {
  char sqlcaid[8];
  int sqlabc;
  int sqlcode;
  struct {
    unsigned short sqlerrml;
    char sqlerrmc[70];
  } sqlerrm;
  char sqlerrp[8];
  int sqlerrd[6];
  char sqlwarn[8];
  char sqlext[8];
};

#endif
