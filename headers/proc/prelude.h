/* What Pro*C declares in every file, and what SQLLIB offers with no header. */
#include <sqlca-type.h>
#include <sqlcpr.h>
#pragma ecpg2ts module proc

/* A file that declares only SQLCODE or SQLSTATE still has a status area behind them. */
extern struct sqlca sqlca;
void setSqlstate(void *state, struct sqlca *area);

/* The results of a user exit of Oracle Forms. */
enum { IAPSUCC = 0, IAPFAIL = 1403, IAPFTL = 535 };

typedef void *sql_context;
typedef void *SQL_CONTEXT;

typedef struct sql_cursor {
  unsigned int curocn;
  void *ptr1;
  void *ptr2;
  unsigned int magic;
} sql_cursor;
typedef sql_cursor SQL_CURSOR;

typedef struct OCILobLocator OCILobLocator;
typedef OCILobLocator OCIClobLocator;
typedef OCILobLocator OCIBlobLocator;
typedef OCILobLocator OCIBFileLocator;
typedef struct OCIRowid OCIRowid;
