#include <stdio.h>

int main(void) {
    long count, n;
    if (scanf("%ld", &count) != 1) return 1;
    while (count-- > 0 && scanf("%ld", &n) == 1) printf("%ld\n", n);
    return 0;
}
