#include <stddef.h>
#include "trace.h"

int main(void)
{
    char path[40];

    STEP("log in %s", join(path, "var", "log", "rating", (char *) NULL));
    trace("load", DETAIL, "not shown");
    trace("load", ERRORS, "%ld rows, %5.1f%% bad, class %c, a long tail", 5000000000L, 2.25, 'B');
    return 0;
}
