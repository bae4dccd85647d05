#include <stdio.h>
#include "state.h"

static int calls;

main()
{
    for (counters.read = 0; counters.read < 9; ++counters.read) calls += check(counters.read + 2) > 104;
    printf("%d read, %d rejected, %d late; %s\n", counters.read, counters.rejected, calls, last_error);
    return 0;
}
