#include <stdio.h>
#include <string.h>

static int split(char *line, char **fields, int most)
{
    char **next = fields;
    for (*next++ = line; *line && next - fields < most; line++)
        if (*line == '|') {
            *line = '\0';
            *next++ = line + 1;
        }
    return next - fields;
}

int main(void)
{
    char line[80], copy[80], *fields[4], *token;

    while (scanf(" %79[^\n]", line) == 1) {
        int n = split(strcpy(copy, line), fields, 4);
        for (token = strtok(line, "|"); token; token = strtok(NULL, "|")) printf("<%s>", token);
        printf(" against ");
        for (int i = 0; i < n; i++) printf("[%s]", fields[i]);
        puts("");
    }
    return 0;
}
