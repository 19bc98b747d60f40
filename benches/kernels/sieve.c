#include <stdbool.h>
#include <stdio.h>

enum { N = 100000 };
static bool composite[N];

int main(void) {
    long primes = 0;
    for (int round = 0; round < 1000; round++) {
        for (long i = 2; i < N; i++) composite[i] = false;
        for (long i = 2; i < N; i++) {
            if (composite[i]) continue;
            primes++;
            for (long j = i + i; j < N; j += i) composite[j] = true;
        }
    }
    printf("%ld\n", primes);
    return 0;
}
