/* Every node has a bit for its value, and a gate has a second one, its veto: "one of the inputs
 * seen so far is false". A potential gives a number to each setting of a few bits, and at first
 * each wire is a potential that ties its source's value to its gate's veto. To sum out a node, all
 * potentials that mention it are multiplied into one: values must agree, and vetoes are ORed, so a
 * gate of a thousand inputs can collect them in any order. Then the node's bits are summed away, a
 * variable's by its probability and a gate's where the value is the opposite of the veto. In the
 * end only the root's veto is left, and its two numbers are p and q. Nothing is ever subtracted.
 *
 * A group of alternatives is one potential over their values, which is 0 where two are true.
 *
 * A poll has no root. Each vote is a potential that gives a histogram, in place of a number, to its
 * formula's two values. So is any product with it, and in the end one histogram is left.
 *
 * A potential waits in the bucket of the first of its nodes to be summed out. */
#include "probability/eliminate.h"

#include "probability/distribution.h"
#include "probability/group_cases.h"

#include <stdlib.h>

/* A node's neighbours, its own bits and the root's veto. */
enum { BITS_MAX = WIDTH_MAX + 3 };
enum { SPARE_BYTES = 5 << 19, BYTES_A_NODE = 256, PRODUCT_STEPS = 8, ENTRIES_A_STEP = 4 };
enum { BYTES_A_COUNT = 512, SHARES_A_STEP = 16 };
#define NO_TURN UINT32_MAX

/* Nodes go by their turns. A bit is twice its node's turn, plus 1 for a veto. */
struct potential {
    struct potential *next; /* in its bucket */
    unsigned bit_count;
    uint32_t bits[BITS_MAX]; /* ascending; bits[i] is bit i of an index into the entries */
    uint32_t top;            /* of its histograms; 0 if it has numbers */
    union {
        double *entries;
        struct histogram *histograms;
    };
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
    size_t bytes, byte_limit; /* in potentials */
    uint32_t least;           /* of a poll */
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

static size_t potential_bytes(const struct potential *scope)
{
    size_t shares = ((size_t)scope->top + 1) * sizeof(double);
    size_t entry = scope->top ? sizeof(struct histogram) + shares : shares;
    return sizeof(struct potential) + (entry << scope->bit_count);
}

static void potential_free(struct elimination *work, struct potential *potential)
{
    work->bytes -= potential_bytes(potential);
    free(potential);
}

/* A potential of zeros over the bits of `scope`; NULL past the budget. */
static struct potential *potential_new(struct elimination *work, const struct potential *scope)
{
    size_t bytes = potential_bytes(scope);
    if (work->bytes + bytes > work->byte_limit || circuit_is_spent(work->circuit))
        return NULL;
    struct potential *potential = calloc(1, bytes);
    if (!potential) {
        work->circuit->failed = true;
        return NULL;
    }
    work->bytes += bytes;
    *potential = *scope;
    potential->entries = (double *)(potential + 1);
    if (scope->top) {
        size_t count = (size_t)1 << scope->bit_count;
        double *shares = (double *)(potential->histograms + count);
        for (size_t i = 0; i < count; i++)
            potential->histograms[i].shares = shares + i * (scope->top + 1);
    }
    return potential;
}

static struct choice both_choices(struct choice one, struct choice other)
{
    return (struct choice){one.a | other.a, one.b | other.b, one.product | other.product};
}

static void add_products(const struct product *product, unsigned left, struct choice at)
{
    for (; left > 1; left--)
        add_products(product, left - 1, both_choices(at, product->choices[left - 1]));
    struct choice last = product->choices[0];
    product->entries[at.product] += chance_times(product->a[at.a], product->b[at.b]);
    product->entries[at.product | last.product] +=
        chance_times(product->a[at.a | last.a], product->b[at.b | last.b]);
}

static struct histogram histogram_at(const struct potential *potential, uint32_t index)
{
    if (potential->top)
        return potential->histograms[index];
    double *number = &potential->entries[index];
    return *number > 0 ? histogram_of_weight(number) : (struct histogram){0};
}

/* A product of potentials of which one or both have histograms. */
struct histogram_product {
    const struct potential *a, *b;
    struct histogram *histograms;
    const struct choice *choices;
    uint32_t least;
};

static void add_histograms(const struct histogram_product *product, unsigned left, struct choice at)
{
    for (; left > 0; left--)
        add_histograms(product, left - 1, both_choices(at, product->choices[left - 1]));
    struct histogram a = histogram_at(product->a, at.a);
    struct histogram b = histogram_at(product->b, at.b);
    histogram_add_product(&product->histograms[at.product], &a, &b, product->least);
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
    scope.top = (uint32_t)distribution_top(a->top, b->top, work->least);
    uint64_t terms = (uint64_t)1 << product.choice_count;
    if (scope.top)
        terms *= 2 + (a->top < b->top ? a->top : b->top) / SHARES_A_STEP;
    work->circuit->steps += PRODUCT_STEPS + terms / ENTRIES_A_STEP;
    struct potential *result = potential_new(work, &scope);
    if (result && scope.top) {
        add_histograms(
            &(struct histogram_product){a, b, result->histograms, product.choices, work->least},
            product.choice_count, (struct choice){0, 0, 0});
    } else if (result) {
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

/* Until the last node of a poll is summed out, a bit is left. */
static void put_in_bucket(struct elimination *work, struct potential *potential)
{
    struct bucket *bucket =
        &work->buckets[potential->bit_count ? potential->bits[0] >> 1 : work->count - 1];
    potential->next = bucket->potentials;
    bucket->potentials = potential;
}

static int compare_bits(const void *a, const void *b)
{
    return (*(const uint32_t *)a > *(const uint32_t *)b) -
           (*(const uint32_t *)a < *(const uint32_t *)b);
}

/* The first alternative to be summed out brings in the weights of its group. */
static struct potential *weigh_alternative(struct elimination *work, struct potential *potential,
                                           uint32_t turn)
{
    struct circuit *circuit = work->circuit;
    const struct circuit_group *group = group_at(circuit, work->buckets[turn].node);
    struct potential scope = {0};
    for (wire at = first_met(circuit, group); at; at = next_met(circuit, at))
        scope.bits[scope.bit_count++] = 2 * node_at(circuit, at)->note;
    qsort(scope.bits, scope.bit_count, sizeof *scope.bits, compare_bits);
    if (scope.bits[0] != 2 * turn)
        return multiply(
            work, potential,
            &(struct potential){.bit_count = 1, .bits = {2 * turn}, .entries = (double[]){1, 1}},
            turn);
    struct potential *weights = potential ? potential_new(work, &scope) : NULL;
    if (!weights) {
        free(potential);
        return NULL;
    }
    weights->entries[0] = chance_of_met(circuit, group).q;
    for (unsigned i = 0; i < scope.bit_count; i++)
        weights->entries[1U << i] =
            node_at(circuit, work->buckets[scope.bits[i] / 2].node)->chance.p;
    potential = multiply(work, potential, weights, turn);
    potential_free(work, weights);
    return potential;
}

static bool sum_out(struct elimination *work, uint32_t turn)
{
    struct potential *potential = empty_bucket(work, &work->buckets[turn]);
    const struct circuit_node *node = node_at(work->circuit, work->buckets[turn].node);
    if (node->count) {
        potential =
            multiply_by_tie(work, potential, &(struct pending){.source = turn, .gate = turn}, turn);
    } else if (node->group) {
        potential = weigh_alternative(work, potential, turn);
    } else {
        double entries[] = {node->chance.q, node->chance.p};
        struct potential weights = {.bit_count = 1, .bits = {2 * turn}, .entries = entries};
        potential = multiply(work, potential, &weights, turn);
    }
    if (potential)
        put_in_bucket(work, potential);
    return potential;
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

/* What is left in the root's bucket, or NULL. */
static struct potential *sum_out_all(struct elimination *work)
{
    uint32_t root = work->count - 1;
    for (uint32_t turn = 0; turn < root; turn++)
        if (!sum_out(work, turn))
            return NULL;
    return empty_bucket(work, &work->buckets[root]);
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

/* Pops the listed nodes, of which the root is the last, and fills the buckets. False if they have
 * no order. */
static bool elimination_start(struct elimination *work, size_t base, unsigned width)
{
    struct circuit *circuit = work->circuit;
    work->count = (uint32_t)(circuit->height - base);
    work->byte_limit = SPARE_BYTES + (size_t)BYTES_A_NODE * work->count;
    circuit->height = base;
    if (circuit->failed)
        return false;
    const wire *nodes = circuit->stack + base;
    uint32_t root = work->count - 1;
    size_t wires = 0; /* below the root */
    for (uint32_t i = 0; i < root; i++)
        wires += node_at(circuit, nodes[i])->count;
    uint32_t *order = malloc(work->count * sizeof *order);
    work->buckets = calloc(work->count, sizeof *work->buckets);
    work->wires = calloc(1 + wires + node_at(circuit, nodes[root])->count, sizeof *work->wires);
    circuit->failed = !order || !work->buckets || !work->wires;
    bool ordered = !circuit->failed && order_nodes(circuit, nodes, root, wires, width, order);
    if (ordered)
        fill_buckets(work, nodes, order);
    free(order);
    return ordered;
}

/* These two are not inlined, since their callers recurse and must keep a small frame. */
__attribute__((noinline)) bool eliminate_chance(struct circuit *circuit, wire gate, unsigned width,
                                                struct chance *out)
{
    size_t base = circuit->height;
    circuit_list(circuit, gate);
    struct elimination work = {.circuit = circuit};
    struct potential *veto = elimination_start(&work, base, width) ? sum_out_all(&work) : NULL;
    bool solved = veto;
    if (solved)
        *out = (struct chance){veto->entries[0], veto->entries[1]};
    free(veto);
    elimination_free(&work);
    return solved;
}

static bool add_votes(struct elimination *work, const struct poll *poll)
{
    work->byte_limit += BYTES_A_COUNT * poll_top(poll);
    for (const struct vote *vote = poll->votes; vote < poll->votes + poll->count; vote++) {
        uint32_t value = 2 * node_at(work->circuit, vote->wire)->note;
        struct potential scope = {.bit_count = 1, .bits = {value}, .top = vote->times};
        work->byte_limit += 2 * potential_bytes(&scope);
        struct potential *potential = potential_new(work, &scope);
        if (!potential)
            return false;
        histogram_add(&potential->histograms[wire_negates(vote->wire)], 0, 1);
        histogram_add(&potential->histograms[!wire_negates(vote->wire)], vote->times, 1);
        put_in_bucket(work, potential);
    }
    return true;
}

__attribute__((noinline)) bool eliminate_histogram(struct circuit *circuit, const struct poll *poll,
                                                   unsigned width, struct histogram *out)
{
    size_t base = circuit->height;
    poll_list(circuit, poll);
    circuit_push(circuit, WIRE_TRUE); /* for a root without inputs */
    struct elimination work = {.circuit = circuit, .least = poll->least};
    struct potential *last =
        elimination_start(&work, base, width) && add_votes(&work, poll) ? sum_out_all(&work) : NULL;
    bool solved = last;
    struct histogram all = histogram_of_weight(&(double){1});
    if (solved)
        histogram_add_product(out, &all, last->histograms, poll->least);
    free(last);
    elimination_free(&work);
    return solved;
}
