/* The functions of SQLLIB. Programs pass int, long or size_t where a length is wanted, so those are `void *`. */
#ifndef SQLCPR
#define SQLCPR 1
#pragma ecpg2ts module proc

#define SQL_SINGLE_RCTX ((void *)0)

void sqlglm(void *message, void *size, void *length);
void sqlglmt(void *context, void *message, void *size, void *length);
void SQLErrorGetText(void *context, void *message, void *size, void *length);

int sqlgls(void *statement, void *length, void *function_code);
int sqlglst(void *context, void *statement, void *length, void *function_code);
int SQLStmtGetText(void *context, void *statement, void *length, void *function_code);

void sqlclu(void *descriptor);
void sqlclut(void *context, void *descriptor);
void SQLSQLDAFree(void *context, void *descriptor);

void sqlnul(void *described, void *type, void *nullable);
void sqlnult(void *context, void *described, void *type, void *nullable);
void SQLColumnNullCheck(void *context, void *described, void *type, void *nullable);

void sqlprc(void *length, void *precision, void *scale);
void sqlprct(void *context, void *length, void *precision, void *scale);
void SQLNumberPrecV6(void *context, void *length, void *precision, void *scale);
void sqlpr2(void *length, void *precision, void *scale);
void sqlpr2t(void *context, void *length, void *precision, void *scale);
void SQLNumberPrecV7(void *context, void *length, void *precision, void *scale);

void sqlvcp(void *data_length, void *total_length);
void sqlvcpt(void *context, void *data_length, void *total_length);
void SQLVarcharGetLength(void *context, void *data_length, void *total_length);

#endif
