#include <stdio.h>
#include <string.h>

enum { N = 10 };
static long order[N], turns[N];

static long flip(void) {
    long row[N], flips = 0;
    memcpy(row, order, sizeof row);
    for (; row[0] != 0; flips++)
        for (long i = 0, j = row[0]; i < j; i++, j--) {
            long t = row[i];
            row[i] = row[j];
            row[j] = t;
        }
    return flips;
}

/* Moves to the next permutation, or returns 0 after the last one. */
static int advance(void) {
    for (int r = 1; r < N; r++) {
        long first = order[0];
        for (int i = 0; i < r; i++) order[i] = order[i + 1];
        order[r] = first;
        if (++turns[r] <= r) return 1;
        turns[r] = 0;
    }
    return 0;
}

int main(void) {
    long total = 0, most = 0;
    for (int i = 0; i < N; i++) order[i] = i;
    do {
        long flips = flip();
        total += flips;
        if (flips > most) most = flips;
    } while (advance());
    printf("%ld\n%ld\n", total, most);
    return 0;
}
