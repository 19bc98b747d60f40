#include <stdbool.h>
#include <stdio.h>

enum { N = 12 };
static bool file[N], rising[2 * N - 1], falling[2 * N - 1];
static long solutions;

static void place(int row) {
    if (row == N) {
        solutions++;
        return;
    }
    for (int c = 0; c < N; c++) {
        if (file[c] || rising[row + c] || falling[row - c + N - 1]) continue;
        file[c] = rising[row + c] = falling[row - c + N - 1] = true;
        place(row + 1);
        file[c] = rising[row + c] = falling[row - c + N - 1] = false;
    }
}

int main(void) {
    for (int round = 0; round < 6; round++) place(0);
    printf("%ld\n", solutions);
    return 0;
}
