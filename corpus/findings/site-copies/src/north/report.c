#include <stdio.h>
#include "site.h"
#include "limits_of_site.h"

int surcharge(void);

int main(void)
{
    printf("%s: limit %d, surcharge %d\n", SITE, CREDIT_LIMIT, surcharge());
    return 0;
}
