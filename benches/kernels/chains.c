#include <stdio.h>
#include <stdlib.h>

typedef struct Link {
    long key;
    struct Link *next;
} Link;
static Link *buckets[1021];
static long size;

static void toggle(Link **head, long key) {
    Link **place = head;
    while (*place && (*place)->key != key) place = &(*place)->next;
    Link *link = *place;
    if (link) {
        *place = link->next;
        free(link);
        size--;
    } else {
        link = malloc(sizeof *link);
        *link = (Link){key, *head};
        *head = link;
        size++;
    }
}

int main(void) {
    long seed = 1, total = 0;
    for (int round = 0; round < 6000000; round++) {
        seed = seed * 16807 % 2147483647;
        long key = seed % 16000;
        toggle(&buckets[key % 1021], key);
        total += size;
    }
    printf("%ld\n", total);
    return 0;
}
