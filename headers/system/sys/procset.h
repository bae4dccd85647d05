#ifndef _SYS_PROCSET_H
#define _SYS_PROCSET_H 1

/* Solaris's numbers. */
__attribute__((on_demand)) typedef enum { P_PID = 0, P_PGID = 2 } idtype_t;
__attribute__((on_demand)) enum { P_MYID = -1 };

#endif
