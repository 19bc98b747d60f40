#include <stdio.h>

int main(void) {
    long total = 0;
    for (int row = 0; row < 1000; row++) {
        double cy = row / 500.0 - 1.0;
        for (int column = 0; column < 1000; column++) {
            double cx = column / 500.0 - 1.5, x = 0, y = 0;
            int steps = 0;
            for (; steps < 200 && x * x + y * y <= 4.0; steps++) {
                double t = x * x - y * y + cx;
                y = 2.0 * x * y + cy;
                x = t;
            }
            total += steps;
        }
    }
    printf("%ld\n", total);
    return 0;
}
