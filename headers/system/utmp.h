#ifndef _UTMP_H
#define _UTMP_H 1

#include <sys/time.h>
#include <sys/types.h>

/* The runtime has no getutent, nor its kin. This lets the code around them be translated. */
struct utmp { short ut_type; pid_t ut_pid; char ut_line[32], ut_id[4], ut_user[32], ut_host[256]; int ut_time; };
#define ut_name ut_user
#define BOOT_TIME 2
#define LOGIN_PROCESS 6
#define USER_PROCESS 7
#define DEAD_PROCESS 8

#endif
