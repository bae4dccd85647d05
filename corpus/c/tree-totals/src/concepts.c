#include <stdio.h>
#include <stdlib.h>

typedef struct node { int concept; double total; struct node *child[2]; } NODE;

static void add(NODE **at, int concept, double amount)
{
    while (*at && (*at)->concept != concept) at = &(*at)->child[concept > (*at)->concept];
    if (!*at) (*at = calloc(1, sizeof **at))->concept = concept;
    (*at)->total += amount;
}

static double print_and_free(NODE *n, int depth)
{
    double sum;
    if (n == NULL) return 0;
    sum = print_and_free(n->child[0], depth + 1);
    printf("%.*s%d %.2f\n", depth, "......", n->concept, n->total);
    sum += n->total + print_and_free(n->child[1], depth + 1);
    free(n);
    return sum;
}

int main(void)
{
    NODE *root = NULL;
    for (int i = 1; i <= 20; i++) add(&root, i * 5 % 7, i * 1.05);
    printf("%.2f\n", print_and_free(root, 0));
    return 0;
}
