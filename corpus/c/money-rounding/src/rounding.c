#include <stdio.h>
#include <math.h>

static double to_places(double x, int places) { return floor(x * pow(10, places) + 0.5) / pow(10, places); }

int main(void)
{
    double amounts[] = { 0.125, 2.675, 1.005, -0.375, 1e9 + 0.555, -0.001 };
    float running = 0;

    for (int i = 0; i < 6; i++) {
        double x = amounts[i];
        printf("%.2f %.2f %ld %.0f %d\n", x, to_places(x, 2), (long) (x * 100 + 0.5), rint(x * 100), (int) x);
    }
    for (int i = 0; i < 1000; i++) running += 0.1;
    printf("%f %g %e\n", running, fmod(running, 7), running / 3);
    return 0;
}
