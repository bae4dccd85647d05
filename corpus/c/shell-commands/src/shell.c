#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>

int main(void)
{
    char line[40];
    FILE *f;
    int status;

    printf("before, not flushed\n");
    status = system("mkdir -p out && echo from the shell && exit 3");
    printf("status %d\n", WEXITSTATUS(status));
    f = popen("sort > out/sorted", "w");
    fputs("pear\napple\nfig\n", f);
    pclose(f);
    f = popen("head -n 2 out/sorted", "r");
    while (fgets(line, sizeof line, f)) printf("> %s", line);
    return pclose(f);
}
