#ifndef _COMPLEX_H
#define _COMPLEX_H 1

/* Complex types are not translated; each use is reported. */
#define complex _Complex

#endif
