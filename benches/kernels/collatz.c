#include <stdio.h>

int main(void) {
    long longest = 0, best = 0;
    for (long start = 1; start < 1400000; start++) {
        long steps = 0;
        for (long n = start; n != 1; steps++) n = n % 2 == 0 ? n / 2 : 3 * n + 1;
        if (steps > longest) {
            longest = steps;
            best = start;
        }
    }
    printf("%ld\n%ld\n", best, longest);
    return 0;
}
