#include <stdio.h>
#include <errno.h>
#include <string.h>

struct slot { int id; int hits; char name[8]; };

int main(void)
{
    struct slot s, first[] = { { 1, 0, "north" }, { 2, 0, "south" }, { 3, 0, "west" } };
    FILE *f = fopen("slots.tmp", "w+b");

    fwrite(first, sizeof s, 3, f);
    for (int i = 0; i < 7; i++) {
        fseek(f, i * i % 3 * (long) sizeof s, SEEK_SET);
        fread(&s, sizeof s, 1, f);
        s.hits++;
        fseek(f, -(long) sizeof s, SEEK_CUR);
        fwrite(&s, sizeof s, 1, f);
    }
    rewind(f);
    while (fread(&s, sizeof s, 1, f)) printf("%s %d\n", s.name, s.hits);
    printf("at end: %d\n", feof(f) != 0);
    fclose(f);
    printf("%d ", rename("slots.tmp", "slots.dat"));
    printf("%d ", remove("slots.lock"));
    if (remove("slots.tmp")) puts(strerror(errno));
    return 0;
}
