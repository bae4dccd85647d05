/*
 * malloc_loop - allocate and free list nodes, with at most 64 alive.
 * usage: malloc_loop turns
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define ALIVE 64

struct node {
    struct node *self;
    char        *text;
};

int main(int argc, char *argv[])
{
    static struct node *ring[ALIVE];
    int count = atoi(argv[1]), i, hash = 0;

    for (i = 0; i < count; i++) {
        struct node *node = ring[i % ALIVE];

        if (node != NULL) {
            hash = (hash * 31 + node->self->text[7]) % 1000003;
            free(node->text);
            free(node);
        }
        node = malloc(sizeof *node);
        node->self = node;
        node->text = malloc(16 + i % 200);
        memset(node->text, 'a' + i % 26, 16);
        ring[i % ALIVE] = node;
    }
    printf("checksum hash=%d\n", hash);
    return 0;
}
