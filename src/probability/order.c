/* The next node is one that is tied to the fewest bits. A wire ties its two ends, a group its
 * alternatives, and removing a node ties its neighbours to each other. The root, never removed, is
 * left out. Chains and trees are eaten from their ends, in whatever order their operands were
 * written. */
#include "probability/order.h"

#include "base/hash.h"
#include "probability/group_cases.h"

#include <stdlib.h>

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

/* False if they alone are too many. */
static bool tie_alternatives(struct tie_graph *graph, const struct circuit_group *group)
{
    const struct circuit *circuit = graph->circuit;
    uint32_t places[WIDTH_MAX + 1];
    unsigned count = 0;
    for (wire at = first_met(circuit, group); at; at = next_met(circuit, at)) {
        if (count > graph->width)
            return false;
        places[count] = node_at(circuit, at)->note;
        for (unsigned i = 0; i < count; i++)
            tie(graph, places[i], places[count]);
        count++;
    }
    return true;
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
        if (leads_group(circuit, nodes[i]) && !tie_alternatives(graph, group_at(circuit, nodes[i])))
            return false;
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

bool order_nodes(struct circuit *circuit, const wire *nodes, uint32_t root, size_t wires,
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
