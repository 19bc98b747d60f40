#include <stdio.h>
#include <stdlib.h>

typedef struct Node {
    struct Node *left, *right;
    long value;
} Node;

static Node *build(long depth) {
    Node *tree = malloc(sizeof *tree);
    tree->value = depth;
    tree->left = depth > 0 ? build(depth - 1) : NULL;
    tree->right = depth > 0 ? build(depth - 1) : NULL;
    return tree;
}

static long sum(const Node *tree) {
    return tree ? tree->value + sum(tree->left) + sum(tree->right) : 0;
}

static void destroy(Node *tree) {
    if (!tree) return;
    destroy(tree->left);
    destroy(tree->right);
    free(tree);
}

int main(void) {
    long total = 0;
    for (int round = 0; round < 400; round++) {
        Node *tree = build(14);
        total += sum(tree);
        destroy(tree);
    }
    printf("%ld\n", total);
    return 0;
}
