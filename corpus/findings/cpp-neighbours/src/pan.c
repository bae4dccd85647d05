#include <stdio.h>
#include <string.h>

int main(void)
{
    char pan[] = "4000123412341234";
    memset(pan + 6, '*', strlen(pan) - 10);
    return puts(pan) < 0;
}
