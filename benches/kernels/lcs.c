#include <stdio.h>

enum { N = 500 };
static long a[N], b[N], table[N + 1][N + 1], seed = 1;

static void invent(long *text) {
    for (int i = 0; i < N; i++) {
        seed = seed * 16807 % 2147483647;
        text[i] = seed % 20;
    }
}

static void compare(void) {
    for (int i = 0; i < N; i++)
        for (int j = 0; j < N; j++) {
            long up = table[i][j + 1], left = table[i + 1][j];
            table[i + 1][j + 1] = a[i] == b[j] ? table[i][j] + 1 : up > left ? up : left;
        }
}

int main(void) {
    long total = 0;
    for (int round = 0; round < 700; round++) {
        invent(a);
        invent(b);
        compare();
        total += table[N][N];
    }
    printf("%ld\n", total);
    return 0;
}
