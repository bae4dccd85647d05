/* Pro*C's SQL communications area. */
#ifndef SQLCA
#define SQLCA 1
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

#ifndef SQLCA_NONE
#define __SQLCA_IS_static 1
#define __SQLCA_PASTE(class) __SQLCA_IS_##class
#define __SQLCA_IS(class) __SQLCA_PASTE(class)
#if __SQLCA_IS(SQLCA_STORAGE_CLASS)
#include <sqlca-static.h>
#else
extern struct sqlca sqlca;
#endif
#endif

#endif
