#include <stdio.h>

static void skip_line(void)
{
    int c;
    while ((c = getchar()) != '\n' && c != EOF) ;
}

int main(void)
{
    int choice, read, balance = 0, amount;
    char sure, memo[12];

    do {
        printf("1 pay in, 2 memo, 0 leave> ");
        if ((read = scanf("%d", &choice)) == EOF) return 2;
        if (read == 0) { printf("not a number: %c\n", ungetc(getchar(), stdin)); skip_line(); choice = -1; continue; }
        if (choice == 1) {
            scanf("%d%c", &amount, &sure);
            if (sure == '!') balance += amount;
            printf("balance %d\n", balance);
        } else if (choice == 2) {
            fgets(memo, sizeof memo, stdin);
            printf("memo [%s]\n", memo);
        }
    } while (choice != 0);
    return 0;
}
