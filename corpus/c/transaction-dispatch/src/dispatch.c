#include <stdio.h>
#include <string.h>

typedef int (*handler)(void *state, long amount);
struct purse { long balance; };

static int credit(void *state, long amount) { ((struct purse *) state)->balance += amount; return 0; }
static int debit(void *state, long amount)
{
    struct purse *p = state;
    return amount > p->balance ? 51 : credit(p, -amount);
}
static int count(void *state, long amount) { return ++*(int *) state > amount; }

static struct purse purse = { 100 };
static int pings;
static struct route { char code[5]; handler run; void *state; } routes[] = {
    { "0200", debit, &purse }, { "0220", &credit, &purse }, { "0800", count, &pings }, { "", NULL, NULL }
};

int main(void)
{
    char code[5];
    long amount;

    while (scanf("%4s %ld", code, &amount) == 2) {
        struct route *r = routes;
        while (r->run && strcmp(r->code, code)) r++;
        printf("%s -> %02d", code, r->run ? (*r->run)(r->state, amount) : 12);
        printf(" %ld%s\n", purse.balance, r->run == debit ? " (debit)" : "");
    }
    return 0;
}
