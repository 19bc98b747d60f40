#include <stdio.h>

enum { N = 100000 };
static long data[N];

static void sort(long *v, long low, long high) {
    long i = low, j = high, pivot = v[low];
    while (i <= j) {
        while (v[i] < pivot) i++;
        while (v[j] > pivot) j--;
        if (i <= j) {
            long t = v[i];
            v[i++] = v[j];
            v[j--] = t;
        }
    }
    if (low < j) sort(v, low, j);
    if (i < high) sort(v, i, high);
}

int main(void) {
    long seed = 1, check = 0;
    for (int round = 0; round < 30; round++) {
        for (int i = 0; i < N; i++) data[i] = seed = seed * 16807 % 2147483647;
        sort(data, 0, N - 1);
        for (int i = 0; i < N; i += 100) check = (check * 31 + data[i]) % 1000000007;
    }
    printf("%ld\n", check);
    return 0;
}
