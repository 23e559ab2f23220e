/* Every node has a bit for its value, and a gate has a second one, its veto: "one of the inputs
 * seen so far is false". A potential gives a number to each setting of a few bits, and at first
 * each wire is a potential that ties its source's value to its gate's veto. To sum out a node, all
 * potentials that mention it are multiplied into one: values must agree, and vetoes are ORed, so a
 * gate of a thousand inputs can collect them in any order. Then the node's bits are summed away, a
 * variable's by its probability and a gate's where the value is the opposite of the veto. In the
 * end only the root's veto is left, and its two numbers are p and q. Nothing is ever subtracted.
 *
 * A potential waits in the bucket of the first of its nodes to be summed out. */
#include "probability/eliminate.h"

#include "base/hash.h"
#include "probability/walk.h"

#include <stdlib.h>

/* A node's neighbours, its own bits and the root's veto. */
enum { BITS_MAX = WIDTH_MAX + 3 };
enum { SPARE_BYTES = 5 << 19, BYTES_A_NODE = 256, PRODUCT_STEPS = 8, ENTRIES_A_STEP = 4 };
#define NO_TURN UINT32_MAX

/* The order: the next node is one that is tied to the fewest bits. A wire ties its two ends, and
 * removing a node ties its neighbours to each other. The root, never removed, is left out. Chains
 * and trees are eaten from their ends, in whatever order their operands were written. */

/* Lists and chains end at link 0. */
struct link {
    uint32_t from, to;
    uint32_t next;  /* among a node's ties, or in a queue */
    uint32_t chain; /* in the table of ties */
};

struct vertex {
    uint32_t ties;
    uint32_t degree; /* the bits of its remaining neighbours */
    uint8_t bits;
    bool removed;
};

struct tie_graph {
    struct circuit *circuit;
    unsigned width;
    struct vertex *vertices;
    struct link *links;
    size_t link_count, link_capacity;
    uint32_t *table;
    size_t table_size;
    uint32_t queues[WIDTH_MAX + 1]; /* by degree; an entry is stale once the degree has changed */
    uint64_t entries;               /* a low estimate of what the potentials will hold in all */
};

static uint32_t prepend(struct tie_graph *graph, uint32_t *list, uint32_t from, uint32_t to)
{
    if (graph->link_count >= UINT32_MAX ||
        !ARRAY_RESERVE(graph->links, graph->link_capacity, graph->link_count + 1)) {
        graph->circuit->failed = true;
        return 0;
    }
    graph->links[graph->link_count] = (struct link){from, to, *list, 0};
    return *list = (uint32_t)graph->link_count++;
}

static void tie(struct tie_graph *graph, uint32_t a, uint32_t b)
{
    uint32_t low = a < b ? a : b;
    uint32_t high = a < b ? b : a;
    uint64_t hash = hash_mix((uint64_t)low << 32 | high);
    uint32_t *chain = &graph->table[hash & (graph->table_size - 1)];
    graph->circuit->steps += 2;
    for (uint32_t at = *chain; at; at = graph->links[at].chain)
        if (graph->links[at].from == low && graph->links[at].to == high)
            return;
    struct vertex *vertices = graph->vertices;
    uint32_t link = prepend(graph, &vertices[low].ties, low, high);
    if (!link || !prepend(graph, &vertices[high].ties, high, low))
        return;
    graph->links[link].chain = *chain;
    *chain = link;
    vertices[low].degree += vertices[high].bits;
    vertices[high].degree += vertices[low].bits;
}

static void enqueue(struct tie_graph *graph, uint32_t vertex)
{
    uint32_t degree = graph->vertices[vertex].degree;
    if (degree <= graph->width)
        prepend(graph, &graph->queues[degree], vertex, vertex);
}

static bool dequeue(struct tie_graph *graph, uint32_t *vertex)
{
    for (unsigned degree = 0; degree <= graph->width; degree++) {
        for (uint32_t *queue = &graph->queues[degree]; *queue;) {
            *vertex = graph->links[*queue].to;
            *queue = graph->links[*queue].next;
            if (!graph->vertices[*vertex].removed && graph->vertices[*vertex].degree == degree)
                return true;
        }
    }
    return false;
}

static void remove_vertex(struct tie_graph *graph, uint32_t index)
{
    struct vertex *vertex = &graph->vertices[index];
    uint32_t neighbours[WIDTH_MAX];
    size_t count = 0;
    vertex->removed = true;
    graph->entries += (uint64_t)1 << vertex->degree;
    for (uint32_t at = vertex->ties; at; at = graph->links[at].next)
        if (!graph->vertices[graph->links[at].to].removed)
            neighbours[count++] = graph->links[at].to;
    for (size_t i = 0; i < count; i++) {
        graph->vertices[neighbours[i]].degree -= vertex->bits;
        for (size_t j = 0; j < i; j++)
            tie(graph, neighbours[i], neighbours[j]);
    }
    for (size_t i = 0; i < count; i++)
        enqueue(graph, neighbours[i]);
}

static bool choose_order(struct tie_graph *graph, const wire *nodes, uint32_t root, uint32_t *order)
{
    struct circuit *circuit = graph->circuit;
    for (uint32_t i = 0; i < root; i++) {
        uint32_t inputs = node_at(circuit, nodes[i])->count;
        graph->vertices[i].bits = inputs ? 2 : 1;
        for (uint32_t j = 0; j < inputs; j++)
            tie(graph, i, node_at(circuit, input_of(circuit, nodes[i], j))->note);
    }
    for (uint32_t i = 0; i < root; i++)
        enqueue(graph, i);
    for (uint32_t i = 0; i < root; i++) {
        if (circuit->failed || circuit->steps + graph->entries > circuit->step_limit ||
            !dequeue(graph, &order[i]))
            return false;
        remove_vertex(graph, order[i]);
    }
    order[root] = root;
    return !circuit->failed;
}

/* `nodes` is what circuit_list gave, and order[] gets places in it. The root stays last. False if
 * there is no order within the width and the budget. */
static bool order_nodes(struct circuit *circuit, const wire *nodes, uint32_t root, size_t wires,
                        unsigned width, uint32_t *order)
{
    struct tie_graph graph = {.circuit = circuit, .width = width, .link_count = 1, .table_size = 1};
    while (graph.table_size < wires)
        graph.table_size *= 2;
    graph.vertices = calloc((size_t)root + 1, sizeof *graph.vertices);
    graph.table = calloc(graph.table_size, sizeof *graph.table);
    graph.link_capacity = 2 * wires + root + 1;
    graph.links = calloc(graph.link_capacity, sizeof *graph.links);
    circuit->failed = !graph.vertices || !graph.table || !graph.links;
    bool found = !circuit->failed && choose_order(&graph, nodes, root, order);
    free(graph.vertices);
    free(graph.table);
    free(graph.links);
    return found;
}

/* The summing. Nodes go by their turns. A bit is twice its node's turn, plus 1 for a veto. */
struct potential {
    struct potential *next; /* in its bucket */
    unsigned bit_count;
    uint32_t bits[BITS_MAX]; /* ascending; bits[i] is bit i of an index into the entries */
    double *entries;
};

/* A wire whose potential has not been made yet. */
struct pending {
    uint32_t source, gate;
    uint32_t next; /* in its bucket, which ends at 0 */
    bool negates;
};

struct bucket {
    wire node;
    uint32_t wires;
    struct potential *potentials;
};

struct elimination {
    struct circuit *circuit;
    uint32_t count;
    struct bucket *buckets; /* by turn */
    struct pending *wires;
    size_t bytes; /* in potentials */
};

/* One binary choice in a product, as the index bit that it sets in each potential. */
struct choice {
    uint32_t a, b, product;
};

struct product {
    const double *a, *b;
    double *entries;
    struct choice choices[2 * BITS_MAX];
    unsigned choice_count;
};

static size_t potential_bytes(unsigned bit_count)
{
    return sizeof(struct potential) + (sizeof(double) << bit_count);
}

static void potential_free(struct elimination *work, struct potential *potential)
{
    work->bytes -= potential_bytes(potential->bit_count);
    free(potential);
}

/* A potential of zeros over the bits of `scope`; NULL past the budget. */
static struct potential *potential_new(struct elimination *work, const struct potential *scope)
{
    size_t bytes = potential_bytes(scope->bit_count);
    if (work->bytes + bytes > SPARE_BYTES + (size_t)BYTES_A_NODE * work->count ||
        circuit_is_spent(work->circuit))
        return NULL;
    struct potential *potential = calloc(1, bytes);
    if (!potential) {
        work->circuit->failed = true;
        return NULL;
    }
    work->bytes += bytes;
    *potential = *scope;
    potential->entries = (double *)(potential + 1);
    return potential;
}

static void add_products(const struct product *product, unsigned left, struct choice at)
{
    for (; left > 1; left--) {
        struct choice choice = product->choices[left - 1];
        add_products(
            product, left - 1,
            (struct choice){at.a | choice.a, at.b | choice.b, at.product | choice.product});
    }
    struct choice last = product->choices[0];
    product->entries[at.product] += chance_times(product->a[at.a], product->b[at.b]);
    product->entries[at.product | last.product] +=
        chance_times(product->a[at.a | last.a], product->b[at.b | last.b]);
}

/* Merges the bits of two potentials. Those of the node whose turn is `summed` must agree, veto or
 * not, and the product does not have them. */
static void merge_scopes(const struct potential *a, const struct potential *b, uint32_t summed,
                         struct product *product, struct potential *scope)
{
    for (unsigned i = 0, j = 0; i < a->bit_count || j < b->bit_count;) {
        uint32_t in_a = i < a->bit_count ? a->bits[i] : UINT32_MAX;
        uint32_t in_b = j < b->bit_count ? b->bits[j] : UINT32_MAX;
        uint32_t bit = in_a < in_b ? in_a : in_b;
        struct choice choice = {in_a == bit ? 1U << i++ : 0, in_b == bit ? 1U << j++ : 0, 0};
        if (bit >> 1 != summed) {
            choice.product = 1U << scope->bit_count;
            scope->bits[scope->bit_count++] = bit;
            if (bit & 1 && in_a == in_b) {
                product->choices[product->choice_count++] =
                    (struct choice){choice.a, 0, choice.product};
                choice.a = 0;
            }
        }
        product->choices[product->choice_count++] = choice;
    }
}

/* Frees `a`, which may be NULL after a failure; then the product is NULL too. */
static struct potential *multiply(struct elimination *work, struct potential *a,
                                  const struct potential *b, uint32_t summed)
{
    if (!a)
        return NULL;
    struct product product;
    struct potential scope = {0};
    product.choice_count = 0;
    merge_scopes(a, b, summed, &product, &scope);
    work->circuit->steps += PRODUCT_STEPS + ((uint64_t)1 << product.choice_count) / ENTRIES_A_STEP;
    struct potential *result = potential_new(work, &scope);
    if (result) {
        product.a = a->entries;
        product.b = b->entries;
        product.entries = result->entries;
        add_products(&product, product.choice_count, (struct choice){0, 0, 0});
    }
    potential_free(work, a);
    return result;
}

/* Multiplies by the potential that lets a value and a veto be only equal, or only opposite. */
static struct potential *multiply_by_tie(struct elimination *work, struct potential *potential,
                                         const struct pending *tie, uint32_t summed)
{
    double equal = tie->negates ? 1 : 0;
    double entries[] = {equal, 1 - equal, 1 - equal, equal};
    uint32_t value = 2 * tie->source;
    uint32_t veto = 2 * tie->gate + 1;
    struct potential tied = {
        .bit_count = 2,
        .bits = {value < veto ? value : veto, value < veto ? veto : value},
        .entries = entries,
    };
    return multiply(work, potential, &tied, summed);
}

/* The product of all that waits in a bucket, or NULL. */
static struct potential *empty_bucket(struct elimination *work, struct bucket *bucket)
{
    struct potential *product = potential_new(work, &(struct potential){0});
    if (product)
        product->entries[0] = 1;
    for (uint32_t at = bucket->wires; at; at = work->wires[at].next)
        product = multiply_by_tie(work, product, &work->wires[at], NO_TURN);
    while (product && bucket->potentials) {
        struct potential *potential = bucket->potentials;
        bucket->potentials = potential->next;
        product = multiply(work, product, potential, NO_TURN);
        potential_free(work, potential);
    }
    return product;
}

static bool sum_out(struct elimination *work, uint32_t turn)
{
    struct potential *potential = empty_bucket(work, &work->buckets[turn]);
    const struct circuit_node *node = node_at(work->circuit, work->buckets[turn].node);
    if (node->count) {
        potential =
            multiply_by_tie(work, potential, &(struct pending){.source = turn, .gate = turn}, turn);
    } else {
        double entries[] = {node->chance.q, node->chance.p};
        struct potential weights = {.bit_count = 1, .bits = {2 * turn}, .entries = entries};
        potential = multiply(work, potential, &weights, turn);
    }
    if (!potential)
        return false;
    /* Every node leads to the root, so a bit is always left. */
    struct bucket *next = &work->buckets[potential->bits[0] >> 1];
    potential->next = next->potentials;
    next->potentials = potential;
    return true;
}

/* Puts the nodes in their order, with their turns as notes, and the wires in their buckets. */
static void fill_buckets(struct elimination *work, const wire *nodes, const uint32_t *order)
{
    struct circuit *circuit = work->circuit;
    for (uint32_t turn = 0; turn < work->count; turn++) {
        work->buckets[turn].node = nodes[order[turn]];
        node_at(circuit, nodes[order[turn]])->note = turn;
    }
    uint32_t made = 0;
    for (uint32_t turn = 0; turn < work->count; turn++) {
        wire gate = work->buckets[turn].node;
        for (uint32_t i = 0; i < node_at(circuit, gate)->count; i++) {
            wire input = input_of(circuit, gate, i);
            uint32_t source = node_at(circuit, input)->note;
            struct bucket *bucket = &work->buckets[source < turn ? source : turn];
            work->wires[++made] =
                (struct pending){source, turn, bucket->wires, wire_negates(input)};
            bucket->wires = made;
        }
    }
}

static bool sum_out_all(struct elimination *work, struct chance *out)
{
    uint32_t root = work->count - 1;
    for (uint32_t turn = 0; turn < root; turn++)
        if (!sum_out(work, turn))
            return false;
    struct potential *veto = empty_bucket(work, &work->buckets[root]);
    if (!veto)
        return false;
    *out = (struct chance){veto->entries[0], veto->entries[1]};
    potential_free(work, veto);
    return true;
}

static void elimination_free(struct elimination *work)
{
    for (uint32_t turn = 0; work->buckets && turn < work->count; turn++) {
        for (struct potential *at = work->buckets[turn].potentials, *next; at; at = next) {
            next = at->next;
            free(at);
        }
    }
    free(work->buckets);
    free(work->wires);
}

/* Not inlined, since its caller recurses and must keep a small frame. */
__attribute__((noinline)) bool eliminate_chance(struct circuit *circuit, wire gate, unsigned width,
                                                struct chance *out)
{
    size_t base = circuit->height;
    circuit_list(circuit, gate);
    struct elimination work = {.circuit = circuit, .count = (uint32_t)(circuit->height - base)};
    circuit->height = base;
    if (circuit->failed)
        return false;
    const wire *nodes = circuit->stack + base;
    uint32_t root = work.count - 1;
    size_t wires = 0; /* below the root */
    for (uint32_t i = 0; i < root; i++)
        wires += node_at(circuit, nodes[i])->count;
    uint32_t *order = malloc(work.count * sizeof *order);
    work.buckets = calloc(work.count, sizeof *work.buckets);
    work.wires = malloc((1 + wires + node_at(circuit, gate)->count) * sizeof *work.wires);
    circuit->failed = !order || !work.buckets || !work.wires;
    bool ordered = !circuit->failed && order_nodes(circuit, nodes, root, wires, width, order);
    if (ordered)
        fill_buckets(&work, nodes, order);
    bool solved = ordered && sum_out_all(&work, out);
    free(order);
    elimination_free(&work);
    return solved;
}
