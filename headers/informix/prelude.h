/* What `ecpg -C INFORMIX` puts before each file. */
#include "../ecpg/prelude.h"
#include <ecpg_informix.h>
#include "datetime.h"
#include "decimal.h"

/* A char array that is fetched without its trailing blanks. */
typedef char string;
