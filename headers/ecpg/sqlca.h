#ifndef POSTGRES_SQLCA_H
#define POSTGRES_SQLCA_H
#pragma ecpg2ts module ecpg

#define SQLERRMC_LEN 150

struct sqlca_t {
  char sqlcaid[8];
  __count sqlabc;
  __count sqlcode;
  struct sqlerrm { int sqlerrml; char sqlerrmc[SQLERRMC_LEN]; } sqlerrm;
  char sqlerrp[8];
  __count sqlerrd[6];
  char sqlwarn[8];
  char sqlstate[5];
};

/* Each thread sees its own. */
extern struct sqlca_t sqlca;
struct sqlca_t *ECPGget_sqlca(void);

#endif
