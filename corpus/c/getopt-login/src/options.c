#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct { char user[16], password[16]; long cycle; int verbose; } COMMANDLINE;

int main(int argc, char *argv[])
{
    extern char *optarg;
    extern int optind, opterr, optopt;
    COMMANDLINE line;
    char *slash;
    int option;

    memset(&line, 0, sizeof(COMMANDLINE));
    opterr = 0;
    while ((option = getopt(argc, argv, ":u:c:v")) != EOF)
        switch (option) {
        case 'u':
            if ((slash = (char *) strstr(optarg, "/")) == (char *) NULL) return -3;
            strncpy(line.user, optarg, slash - optarg);
            strcpy(line.password, slash + 1);
            break;
        case 'c': line.cycle = atol(optarg); break;
        case 'v': line.verbose++; break;
        default: printf("%s: unknown option -%c\n", argv[0], optopt);
        }
    printf("%s, %d secret characters, cycle %ld, level %d\n", line.user, (int) strlen(line.password), line.cycle, line.verbose);
    while (optind < argc) puts(argv[optind++]);
    return -2;
}
