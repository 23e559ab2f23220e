/* The duplicate-eliminating union of the two query trees. Only the trees that the wanted windows
 * need are run. Both give a row's windows in order, so the union is a merge and needs no sort. */
#include "ta/alignment.h"

#include "ta/trees.h"

enum { FLUSH_SIZE = 256 << 10 }; /* as for tpjoin on one thread */

struct query {
    bool aligns, normalizes;
    struct tree aligned, normalized;
    struct emitter out;
};

static void emit_tuple(const struct emitter *out, const struct row *row, const struct tree *tree,
                       const struct tuple *tuple)
{
    struct disjunction active[BRANCHES] = {0};
    struct window window = {.kind = tuple->kind,
                            .ts = tuple->period.ts,
                            .te = tuple->period.te,
                            .outer = row,
                            .branch = BRANCH_B,
                            .active = active,
                            .independent = tree->independent};
    if (tuple->kind == WINDOW_OVERLAPPING)
        window.inner = tree->disjuncts[tuple->first].row;
    if (tuple->kind == WINDOW_NEGATING)
        active[BRANCH_B] =
            (struct disjunction){.first = &tree->disjuncts[tuple->first], .count = tuple->count};
    emit(out, &window);
}

static bool are_equal(const struct tuple *a, const struct tuple *b)
{
    return a->kind == b->kind && a->period.ts == b->period.ts && a->period.te == b->period.te;
}

/* The duplicates are the unmatched windows, which both trees compute. */
static void emit_union(struct query *query, const struct row *row)
{
    const struct tree *a = &query->aligned;
    const struct tree *b = &query->normalized;
    for (size_t i = 0, j = 0; i < a->count || j < b->count;) {
        if (i == a->count || (j < b->count && b->tuples[j].period.ts < a->tuples[i].period.ts)) {
            emit_tuple(&query->out, row, b, &b->tuples[j++]);
            continue;
        }
        if (j < b->count && are_equal(&a->tuples[i], &b->tuples[j]))
            j++;
        emit_tuple(&query->out, row, a, &a->tuples[i++]);
    }
}

static void run_query(struct query *query, const struct pass *pass, struct error *err)
{
    struct cursor outer;
    cursor_init(&outer, pass->outer, READ_TO_SCAN, err);
    cursor_seek(&outer, pass->outer->span.begin);
    for (; outer.row && err->kind == ERROR_NONE; cursor_next(&outer))
        if (shard_has(pass->shard, row_number(outer.row)) &&
            (!query->aligns || aligned_tree_run(&query->aligned, outer.row)) &&
            (!query->normalizes || normalized_tree_run(&query->normalized, outer.row)))
            emit_union(query, outer.row);
    cursor_free(&outer);
}

bool alignment_run(const struct pipeline *pipeline, const struct sort_options *sort,
                   struct window_counts *counts, struct error *err)
{
    const struct pass *pass = &pipeline->pass;
    if (pass->outer->spill || pass->inner[BRANCH_B]->spill)
        return fail_spilled(err);
    struct query query = {.normalizes = pass->kinds & WINDOW_NEGATING};
    query.aligns = !query.normalizes || pass->kinds & WINDOW_OVERLAPPING;

    struct relay relay;
    struct error own = {.kind = ERROR_NONE}; /* reaches `err` through the relay */
    relay_init(&relay, (struct outlet){sink_write, pipeline->sink, sink_help}, err);
    struct task_output output = {.relay = &relay, .flush_size = FLUSH_SIZE, .err = &own};
    struct window_consumer *consumer = pipeline_open(pipeline, &output);
    query.out = (struct emitter){consumer, pass->kinds, DECIMAL_MINUS_INFINITY, DECIMAL_INFINITY};
    if (consumer && (!query.aligns || aligned_tree_open(&query.aligned, pass, sort, &own)) &&
        (!query.normalizes || normalized_tree_open(&query.normalized, pass, sort, &own)))
        run_query(&query, pass, &own);
    (void)task_output_end(&output);

    if (consumer)
        consumer->close(consumer, counts);
    buffer_free(&output.bytes);
    tree_free(&query.aligned);
    tree_free(&query.normalized);
    return relay_end(&relay);
}
