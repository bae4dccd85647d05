#include <stdio.h>
#include "state.h"

static int calls = 100;

check(value)
{
    calls++;
    if (value % 4) return calls;
    counters.rejected++;
    sprintf(last_error, "%d divides by four", value);
    return 0;
}
