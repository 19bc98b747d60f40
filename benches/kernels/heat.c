#include <stdio.h>

enum { N = 200 };
typedef double Plate[N][N];
static Plate a, b;

static void spread(Plate from, Plate into) {
    for (int i = 1; i < N - 1; i++)
        for (int j = 1; j < N - 1; j++)
            into[i][j] = 0.25 * (from[i - 1][j] + from[i + 1][j] + from[i][j - 1] + from[i][j + 1]);
}

int main(void) {
    for (int i = 0; i < N; i++) a[0][i] = b[0][i] = 100;
    for (int round = 0; round < 5000; round++) {
        spread(a, b);
        spread(b, a);
    }
    double total = 0;
    for (int i = 0; i < N; i++) total += a[i][i];
    printf("%ld\n", (long)(total * 1e9));
    return 0;
}
