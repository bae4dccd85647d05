#include <stdio.h>
#include <stddef.h>

struct link { struct link *next, *previous; };
struct session { int id; struct link by_age; char user[8]; };
#define OWNER(l) ((struct session *) ((char *) (l) - offsetof(struct session, by_age)))

static struct link ages = { &ages, &ages };

static void touch(struct link *l)
{
    if (l->next) l->next->previous = l->previous, l->previous->next = l->next;
    l->previous = ages.previous;
    l->next = &ages;
    ages.previous->next = l;
    ages.previous = l;
}

int main(void)
{
    static struct session pool[] = { { 1, { 0 }, "ana" }, { 2, { 0 }, "ben" }, { .user = "cy", .id = 3 } };

    for (const char *use = "012010"; *use; use++) touch(&pool[*use - '0'].by_age);
    for (struct link *l = ages.next; l != &ages; l = l->next) printf("%d %s\n", OWNER(l)->id, OWNER(l)->user);
    return 0;
}
