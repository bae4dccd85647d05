#include <stdio.h>
#include <stdlib.h>

static int attempt(int fails_at)
{
    int result = -1;
    char *buffer, *index;

    if (fails_at == 0) goto out;
    buffer = malloc(10);
    if (fails_at == 1) goto free_buffer;
    index = malloc(10);
    switch (fails_at) {
    default: printf("load ");
    case 3: printf("check ");
        if (fails_at == 3) break;
        result = 0;
    case 2: printf("log ");
    }
    free(index);
    printf("-index ");
free_buffer:
    free(buffer);
    printf("-buffer ");
out:
    return result;
}

int main(void)
{
    for (int i = 0; i < 5; i++) printf("= %d\n", attempt(i));
    return 0;
}
