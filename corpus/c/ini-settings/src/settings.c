#include <stdio.h>
#include <stdlib.h>
#include <stddef.h>
#include <string.h>
#include <strings.h>
#include <ctype.h>

static struct settings { int port; char host[16]; double fee; } settings = { 80, "localhost", 0 };
static const struct { const char *key, *format; size_t at; } keys[] = {
    { "net.port", "%i", offsetof(struct settings, port) },
    { "net.host", "%15s", offsetof(struct settings, host) },
    { "fees.rate", "%lf", offsetof(struct settings, fee) },
};

int main(void)
{
    char line[80], section[16] = "", name[16], key[40];
    FILE *in = fopen(getenv("SETTINGS"), "r");
    int used, i;

    while (fgets(line, sizeof line, in)) {
        used = 0;
        if (sscanf(line, " [%15[^]]", section) == 1 || sscanf(line, " %15[A-Za-z] =%n", name, &used) < 1 || !used) continue;
        sprintf(key, "%s.%s", section, name);
        for (i = 0; i < 3 && strcasecmp(keys[i].key, key); i++) {}
        if (i < 3) sscanf(line + used, keys[i].format, (char *) &settings + keys[i].at);
        else printf("unknown %s\n", key);
    }
    printf("%s:%d %g\n", settings.host, settings.port, settings.fee);
    return 0;
}
