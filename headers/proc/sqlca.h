/* Pro*C's SQL communications area. */
#ifndef SQLCA
#define SQLCA 1
#include <sqlca-type.h>
#pragma ecpg2ts module proc

#ifndef SQLCA_NONE
#define __SQLCA_IS_static 1
#define __SQLCA_PASTE(class) __SQLCA_IS_##class
#define __SQLCA_IS(class) __SQLCA_PASTE(class)
#if __SQLCA_IS(SQLCA_STORAGE_CLASS)
#include <sqlca-static.h>
#else
extern struct sqlca sqlca;
#endif
#endif

#endif
