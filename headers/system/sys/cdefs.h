#ifndef _SYS_CDEFS_H
#define _SYS_CDEFS_H 1

#define __P(parameters) parameters
#define __BEGIN_DECLS
#define __END_DECLS

#endif
