/* Only what ecpglib.h needs. Calls to libpq itself are not translated. */
#ifndef LIBPQ_FE_H
#define LIBPQ_FE_H
#include <stdio.h>

typedef unsigned int Oid;
typedef struct pg_conn PGconn;
typedef struct pg_result PGresult;
typedef enum { PQTRANS_IDLE, PQTRANS_ACTIVE, PQTRANS_INTRANS, PQTRANS_INERROR, PQTRANS_UNKNOWN } PGTransactionStatusType;

#endif
