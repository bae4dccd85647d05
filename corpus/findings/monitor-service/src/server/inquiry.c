#include "usrinc/atmi.h"

int fee_for(int amount);
void tpreturn(int, long, char *, long, long);

void INQUIRY(TPSVCINFO *message)
{
    tpreturn(0, fee_for(message->len), 0, 0, 0);
}
