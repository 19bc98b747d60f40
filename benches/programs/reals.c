#include <stdio.h>

int main(void) {
    long count;
    double x;
    if (scanf("%ld", &count) != 1) return 1;
    while (count-- > 0 && scanf("%lf", &x) == 1) printf("%.14g\n", x);
    return 0;
}
