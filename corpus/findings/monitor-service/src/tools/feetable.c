#include <stdio.h>

int fee_for(int amount);

int main(void)
{
    for (int amount = 500; amount < 20000; amount *= 3) printf("%5d %3d\n", amount, fee_for(amount));
    return 0;
}
