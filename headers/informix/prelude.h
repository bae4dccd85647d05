/* What `ecpg -C INFORMIX` puts before each file. */
#include "../ecpg/prelude.h"
#include <ecpg_informix.h>
