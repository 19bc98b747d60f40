#include <stdio.h>

enum { N = 100 };
typedef struct {
    double x, y, vx, vy, mass;
} Particle;
static Particle swarm[N];

static void attract(Particle *p, Particle *q) {
    double dx = q->x - p->x, dy = q->y - p->y;
    double pull = 0.001 / (dx * dx + dy * dy + 1.0);
    p->vx += dx * pull * q->mass;
    p->vy += dy * pull * q->mass;
    q->vx -= dx * pull * p->mass;
    q->vy -= dy * pull * p->mass;
}

static void move(Particle *p) {
    p->x += 0.01 * p->vx;
    p->y += 0.01 * p->vy;
}

int main(void) {
    for (int i = 0; i < N; i++) swarm[i] = (Particle){.x = i % 10, .y = i * i % 13, .mass = 1 + i % 3};
    for (int step = 0; step < 15000; step++)
        for (int i = 0; i < N; i++) {
            for (int j = i + 1; j < N; j++) attract(&swarm[i], &swarm[j]);
            move(&swarm[i]);
        }
    double spread = 0;
    for (int i = 0; i < N; i++) spread = spread + swarm[i].x * swarm[i].x + swarm[i].y * swarm[i].y;
    printf("%ld\n", (long)(spread * 1e6));
    return 0;
}
