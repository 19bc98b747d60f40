#include <stdio.h>

enum { N = 150 };
typedef double Matrix[N][N];
static Matrix a, b, c;

static void fill(Matrix m, long step) {
    for (long i = 0; i < N; i++)
        for (long j = 0; j < N; j++) m[i][j] = (i * step + j * j) % 17 / 1200.0;
}

static void multiply(Matrix x, Matrix y, Matrix product) {
    for (int i = 0; i < N; i++)
        for (int j = 0; j < N; j++) {
            double sum = 0;
            for (int k = 0; k < N; k++) sum += x[i][k] * y[k][j];
            product[i][j] = sum;
        }
}

int main(void) {
    fill(a, 3);
    fill(b, 5);
    for (int round = 0; round < 50; round++) {
        multiply(a, b, c);
        multiply(c, b, a);
    }
    double trace = 0;
    for (int i = 0; i < N; i++) trace += a[i][i];
    printf("%ld\n", (long)(trace * 1e12));
    return 0;
}
