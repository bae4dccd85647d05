#include <stdio.h>
#include <pthread.h>

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
static int ring[4];
static unsigned put, taken;

static void *consume(void *unused)
{
    long sum = 0;
    for (int item = 1; item; sum = sum * 3 % 1000003 + item) {
        pthread_mutex_lock(&lock);
        while (put == taken) pthread_cond_wait(&changed, &lock);
        item = ring[taken++ % 4];
        pthread_cond_signal(&changed);
        pthread_mutex_unlock(&lock);
    }
    return (void *) sum;
}

int main(void)
{
    pthread_t consumer;
    void *result;

    pthread_create(&consumer, NULL, consume, NULL);
    for (int item = 50; item >= 0; item--) {
        pthread_mutex_lock(&lock);
        while (put - taken == 4) pthread_cond_wait(&changed, &lock);
        ring[put++ % 4] = item;
        pthread_cond_signal(&changed);
        pthread_mutex_unlock(&lock);
    }
    pthread_join(consumer, &result);
    printf("%ld after %u items\n", (long) result, taken);
    return 0;
}
