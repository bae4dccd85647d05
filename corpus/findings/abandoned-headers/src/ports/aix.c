#ifndef _AIX
#error this file is for AIX
#endif
