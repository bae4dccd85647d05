/* Normalización de nombres: quita tildes y eñes antes de generar el archivo de cobranza. */
#include <stdio.h>
#include <string.h>
#include <ctype.h>

int main(void)
{
    static const char con[] = "áéíóúñÁÉÍÓÚÑü", llano[] = "aeiounAEIOUNu";
    char nombre[] = "Íñigo Muñoz Argüelles";
    int negativos = 0;

    printf("%-24s|%d\n", nombre, (int) sizeof nombre);
    for (char *p = nombre; *p; p++) {
        const char *hallado = strchr(con, *p);
        negativos += *p < 0;
        if (*p == 'ñ') printf("eñe en %d\n", (int) (p - nombre));
        *p = toupper(hallado ? llano[hallado - con] : *p);
    }
    printf("%s, %d con signo\n", nombre, negativos);
    return 0;
}
