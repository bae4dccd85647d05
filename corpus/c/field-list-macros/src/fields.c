#include <stdio.h>

#define FIELDS(X) X(int, id, "%d") X(double, limit, "%.1f") X(const char *, owner, "%s")
#define MEMBER(type, name, format) type name;
#define NUMBER(type, name, format) FIELD_##name,
#define PRINT(type, name, format) printf("%d " #name "=" format "\n", FIELD_##name, card.name);
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define DOUBLE(x) x + x
#define SWAP(type, a, b) do { type held = a; a = b; b = held; } while (0)

struct card { FIELDS(MEMBER) };
enum { FIELDS(NUMBER) FIELD_COUNT };

int main(void)
{
    struct card card = { 7, 250, "Rui" };
    int a = 3, b = 1, most = MAX(a++, b);

    FIELDS(PRINT)
    if (a > b) SWAP(int, a, b); else a = 0;
    printf("%d fields; %d %d %d %d\n", FIELD_COUNT, most, a, b, DOUBLE(b) * 2);
    return 0;
}
