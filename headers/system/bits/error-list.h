#ifndef _BITS_ERROR_LIST_H
#define _BITS_ERROR_LIST_H 1
#pragma ecpg2ts module libc

/* No header includes this one: old programs declare these for themselves. */
extern char *sys_errlist[134];
extern int sys_nerr;

#endif
