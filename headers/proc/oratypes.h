/* Oracle's names for C's types. */
#ifndef ORATYPES
#define ORATYPES 1
#include <stddef.h>

typedef unsigned char ub1;
typedef signed char sb1;
typedef char eb1;
typedef unsigned short ub2;
typedef short sb2;
typedef short eb2;
typedef unsigned int ub4;
typedef int sb4;
typedef int eb4;
typedef unsigned long ub8;
typedef long sb8;
typedef unsigned long oraub8;
typedef long orasb8;
typedef unsigned int uword;
typedef int sword;
typedef int eword;
typedef unsigned char oratext;
typedef oratext text;
typedef oratext OraText;
typedef int boolean;

#define dvoid void
#ifndef TRUE
#define TRUE 1
#define FALSE 0
#endif

#endif
