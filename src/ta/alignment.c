/* The duplicate-eliminating union of the two query trees. Only the trees that the wanted windows
 * need are run. Both give a row's windows in order, so the union is a merge and needs no sort. */
#include "ta/alignment.h"

#include "ta/trees.h"

enum { FLUSH_SIZE = 256 << 10 }; /* as for tpjoin on one thread */

struct query {
    bool aligns, normalizes;
    struct tree aligned, normalized;
    struct printer printer;
};

static void print_tuple(struct printer *printer, const struct row *row, const struct tree *tree,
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
    printer_print(printer, &window);
}

static bool are_equal(const struct tuple *a, const struct tuple *b)
{
    return a->kind == b->kind && a->period.ts == b->period.ts && a->period.te == b->period.te;
}

/* The duplicates are the unmatched windows, which both trees compute. */
static void print_union(struct query *query, const struct row *row)
{
    const struct tree *a = &query->aligned;
    const struct tree *b = &query->normalized;
    for (size_t i = 0, j = 0; i < a->count || j < b->count;) {
        if (i == a->count || (j < b->count && b->tuples[j].period.ts < a->tuples[i].period.ts)) {
            print_tuple(&query->printer, row, b, &b->tuples[j++]);
            continue;
        }
        if (j < b->count && are_equal(&a->tuples[i], &b->tuples[j]))
            j++;
        print_tuple(&query->printer, row, a, &a->tuples[i++]);
    }
}

static void run_query(struct query *query, const struct pass *pass, struct error *err)
{
    struct cursor outer;
    cursor_init(&outer, pass->outer, READ_TO_SCAN, err);
    cursor_seek(&outer, pass->outer->span.begin);
    for (; outer.row && err->kind == ERROR_NONE; cursor_next(&outer))
        if (shard_has(pass->shard, outer.row->number) &&
            (!query->aligns || aligned_tree_run(&query->aligned, outer.row)) &&
            (!query->normalizes || normalized_tree_run(&query->normalized, outer.row)))
            print_union(query, outer.row);
    cursor_free(&outer);
}

bool alignment_run(const struct pass *pass, const struct sort_options *sort,
                   struct window_counts *counts, struct error *err)
{
    if (pass->outer->spill || pass->inner[BRANCH_B]->spill)
        return fail_spilled(err);
    struct query query = {.normalizes = pass->style.kinds & WINDOW_NEGATING};
    query.aligns = !query.normalizes || pass->style.kinds & WINDOW_OVERLAPPING;

    struct relay relay;
    struct error own = {.kind = ERROR_NONE}; /* reaches `err` through the relay */
    relay_init(&relay, pass->outlet, err);
    printer_init(&query.printer, &pass->style, &relay, FLUSH_SIZE, &own);
    printer_begin_task(&query.printer, 0, DECIMAL_MINUS_INFINITY, DECIMAL_INFINITY);
    if ((!query.aligns || aligned_tree_open(&query.aligned, pass, sort, &own)) &&
        (!query.normalizes || normalized_tree_open(&query.normalized, pass, sort, &own)))
        run_query(&query, pass, &own);
    printer_end_task(&query.printer);

    counts->overlapping += query.printer.counts.overlapping;
    counts->unmatched += query.printer.counts.unmatched;
    counts->negating += query.printer.counts.negating;
    counts->written += query.printer.counts.written;
    printer_free(&query.printer);
    tree_free(&query.aligned);
    tree_free(&query.normalized);
    return relay_end(&relay);
}
