#include <stdio.h>
#include <signal.h>

static volatile sig_atomic_t stopping, reloads;

static void on_signal(int number)
{
    signal(number, on_signal);
    if (number == SIGHUP) reloads++;
    else stopping = number;
}

int main(void)
{
    int round;

    signal(SIGHUP, on_signal);
    signal(SIGTERM, on_signal);
    signal(SIGUSR2, SIG_IGN);
    for (round = 1; !stopping; round++)
        raise(round == 6 ? SIGTERM : round % 2 ? SIGHUP : SIGUSR2);
    printf("stopped by %d before round %d, after %d reloads\n", stopping, round, reloads);
    return 0;
}
