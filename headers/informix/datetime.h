#ifndef _ECPG_DATETIME_H
#define _ECPG_DATETIME_H
#include <ecpg_informix.h>

typedef timestamp dtime_t;
typedef interval intrvl_t;

#endif
