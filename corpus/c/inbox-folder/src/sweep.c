#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <dirent.h>
#include <sys/stat.h>

static int by_name(const void *a, const void *b) { return strcmp(*(char *const *) a, *(char *const *) b); }

int main(void)
{
    char *names[16], from[300], to[300];
    DIR *inbox = opendir("in");
    struct dirent *entry;
    struct stat about;
    int n = 0;

    while ((entry = readdir(inbox)) != NULL) {
        char *dot = strrchr(entry->d_name, '.');
        if (dot && !strcmp(dot, ".cdr")) names[n++] = strdup(entry->d_name);
    }
    closedir(inbox);
    qsort(names, n, sizeof names[0], by_name);
    if (stat("done", &about) < 0) mkdir("done", 0775);
    for (int i = 0; i < n; i++) {
        sprintf(from, "in/%s", names[i]);
        sprintf(to, "done/%s.ok", names[i]);
        stat(from, &about);
        printf("%s %ld %d\n", names[i], (long) about.st_size, S_ISREG(about.st_mode));
        rename(from, to);
    }
    return 0;
}
