#include "formats/deflate/huffman.h"

#include <stdlib.h>

typedef struct {
    uint32_t weight;
    int symbol, parent, depth;
} node;

static int by_weight(const void *a, const void *b) {
    const node *first = a, *second = b;
    return first->weight != second->weight ? COMPARE(first->weight, second->weight)
                                           : COMPARE(first->symbol, second->symbol);
}

/* Huffman's tree over sorted leaves. Its branches arise in order of weight too, so the lightest
 * node is at the front of one of two queues (van Leeuwen 1976). Returns the greatest depth. */
static int grow_tree(node *nodes, int leaves) {
    int next_leaf = 0, next_branch = leaves, root = 2 * leaves - 2, deepest = 0;
    for (int branch = leaves; branch <= root; branch++) {
        nodes[branch] = (node){0};
        for (int child = 0; child < 2; child++) {
            bool takes_leaf =
                next_leaf < leaves &&
                (next_branch == branch || nodes[next_leaf].weight <= nodes[next_branch].weight);
            node *lightest = &nodes[takes_leaf ? next_leaf++ : next_branch++];
            lightest->parent = branch;
            nodes[branch].weight += lightest->weight;
        }
    }
    for (int i = root - 1; i >= 0; i--) {
        nodes[i].depth = nodes[nodes[i].parent].depth + 1;
        deepest = MAX(deepest, nodes[i].depth);
    }
    return deepest;
}

bit_string highest_bit_first(uint32_t number, int length) {
    bit_string reversed = {0, length};
    for (int bit = 0; bit < length; bit++)
        reversed.bits = reversed.bits << 1 | (number >> bit & 1);
    return reversed;
}

/* Shorter codes come first, and those of one length follow the order of their symbols. */
static void number_codes(bit_string codes[MOST_SYMBOLS]) {
    uint32_t of_length[LONGEST_CODE + 1] = {0}, next[LONGEST_CODE + 1] = {0};
    for (int symbol = 0; symbol < MOST_SYMBOLS; symbol++)
        of_length[codes[symbol].length]++;
    for (int length = 2; length <= LONGEST_CODE; length++)
        next[length] = 2 * (next[length - 1] + of_length[length - 1]);
    for (int symbol = 0; symbol < MOST_SYMBOLS; symbol++)
        codes[symbol] = highest_bit_first(next[codes[symbol].length]++, codes[symbol].length);
}

void make_prefix_code(const uint32_t counts[MOST_SYMBOLS], bit_string codes[MOST_SYMBOLS]) {
    node nodes[2 * MOST_SYMBOLS];
    int leaves = 0;
    for (int symbol = 0; symbol < MOST_SYMBOLS; symbol++) {
        codes[symbol] = (bit_string){0};
        if (counts[symbol])
            nodes[leaves++] = (node){.weight = counts[symbol], .symbol = symbol};
    }
    qsort(nodes, (size_t)leaves, sizeof *nodes, by_weight);
    while (grow_tree(nodes, leaves) > LONGEST_CODE)
        for (int i = 0; i < leaves; i++) /* more even weights give a flatter tree */
            nodes[i].weight = nodes[i].weight / 2 + 1;
    for (int i = 0; i < leaves; i++)
        codes[nodes[i].symbol].length = nodes[i].depth;
    number_codes(codes);
}
