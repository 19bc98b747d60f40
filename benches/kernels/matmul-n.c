#include <stdio.h>

static double a[250][250], b[250][250], c[250][250];

int main(void) {
    long n, rounds;
    if (scanf("%ld %ld", &n, &rounds) != 2) return 1;
    for (long i = 0; i < n; i++)
        for (long j = 0; j < n; j++) {
            a[i][j] = (i * 3 + j * j) % 17 / 1200.0;
            b[i][j] = (i * 5 + j * j) % 17 / 1200.0;
        }
    double trace = 0;
    for (; rounds > 0; rounds--) {
        for (long i = 0; i < n; i++) {
            for (long j = 0; j < n; j++) {
                double sum = 0;
                for (long k = 0; k < n; k++) sum += a[i][k] * b[k][j];
                c[i][j] = sum;
            }
            trace += c[i][i];
        }
        a[rounds % n][0] = c[0][rounds % n];
    }
    printf("%ld\n", (long)(trace * 1e12));
    return 0;
}
