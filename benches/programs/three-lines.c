#include <stdio.h>

int main(void) {
    long n = 6;
    printf("%ld\n", n * 7);
    return 0;
}
