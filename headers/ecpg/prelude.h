/* What ecpg puts before each file. */
#include <ecpglib.h>
#include <ecpgerrno.h>
#include <sqlca.h>
#pragma ecpg2ts module libc

/* For WHENEVER ... STOP. */
__attribute__((noreturn)) void exit(int status);
