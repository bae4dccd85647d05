#ifndef ECPG_SQLTYPES_H
#define ECPG_SQLTYPES_H
#include <limits.h>

/* Host variable types, for rsetnull and risnull. */
#define CCHARTYPE ECPGt_char
#define CSTRINGTYPE ECPGt_char
#define CVCHARTYPE ECPGt_varchar
#define CBOOLTYPE ECPGt_bool
#define CSHORTTYPE ECPGt_short
#define CINTTYPE ECPGt_int
#define CLONGTYPE ECPGt_long
#define CINT8TYPE ECPGt_long_long
#define CFLOATTYPE ECPGt_float
#define CDOUBLETYPE ECPGt_double
#define CDECIMALTYPE ECPGt_decimal
#define CDATETYPE ECPGt_date
#define CDTIMETYPE ECPGt_timestamp

/* Informix types that ECPG names but does not implement. */
#define CFIXCHARTYPE 108
#define CMONEYTYPE 111
#define CLOCATORTYPE 113
#define CINVTYPE 115
#define CFILETYPE 116
#define CCOLLTYPE 118
#define CLVCHARTYPE 119
#define CFIXBINTYPE 120
#define CVARBINTYPE 121
#define CROWTYPE 123
#define CLVCHARPTRTYPE 124
#define CTYPEMAX 25

/* Column types in an SQLDA. */
#define SQLCHAR ECPGt_char
#define SQLNCHAR ECPGt_char
#define SQLVCHAR ECPGt_char
#define SQLNVCHAR ECPGt_char
#define SQLTEXT ECPGt_char
#define SQLSMINT ECPGt_short
#define SQLINT ECPGt_int
#define SQLSERIAL ECPGt_int
#define SQLINT8 ECPGt_long
#define SQLSERIAL8 ECPGt_long
#define SQLSMFLOAT ECPGt_float
#define SQLFLOAT ECPGt_double
#define SQLDECIMAL ECPGt_decimal
#define SQLDATE ECPGt_date
#define SQLDTIME ECPGt_timestamp
#define SQLINTERVAL ECPGt_interval

#endif
