#include "active/bundles.h"

#include "active/chance_tree.h"
#include "base/shrink.h"
#include "lineage/print.h"
#include "sort/row_writer.h"

/* A component with rows of both branches takes four calls of the solver. */
enum { LARGEST_SHARE = 4, DOUBLE_DIGITS = 17 };

struct counted_variable {
    struct chain_link link; /* first, so that its address is the variable's */
    size_t settled;         /* rows in which it is not open */
    size_t count;           /* the others */
    uintptr_t rows; /* the XOR of their addresses, so that of the only one if there is just one */
};

struct bundle {
    struct chain_link link; /* first, so that its address is the bundle's */
    enum branch branch;
    struct buffer shared, sources; /* these three as in struct peeled */
    struct chance shared_chance;
    struct chance_node *tree; /* of its rows' own parts */
    struct kept_row kept;     /* the row that it makes */
    struct linked_row *linked;
    bool is_stale;
    LIST_ENTRY(bundle) stale;
};

/* It is in a bundle, or among the components by itself, or unplaced. */
struct bundled_row {
    const struct kept_row *kept;
    enum branch branch;
    struct bundle *bundle;
    struct linked_row *linked;
    union {
        struct chance_node node;
        LIST_ENTRY(bundled_row) unplaced;
    };
};

bool bundles_pay(size_t lineages, size_t turnover)
{
    enum { MANY_LINEAGES = 64, LINEAGES_A_CHANGE = 8 };
    return lineages > SHRUNK(MANY_LINEAGES) && lineages > SHRUNK(LINEAGES_A_CHANGE) * turnover;
}

void bundles_init(struct bundles *bundles, enum connective connective)
{
    *bundles = (struct bundles){.row_pool.item_size = sizeof(struct bundled_row),
                                .variable_pool.item_size = sizeof(struct counted_variable),
                                .bundle_pool.item_size = sizeof(struct bundle)};
    components_init(&bundles->components, connective);
}

static void free_texts(void *item)
{
    struct bundle *bundle = item;
    buffer_free(&bundle->shared);
    buffer_free(&bundle->sources);
    buffer_free(&bundle->kept.copy);
}

void bundles_free(struct bundles *bundles)
{
    components_free(&bundles->components);
    chain_table_free(&bundles->variables);
    chain_table_free(&bundles->by_shared);
    pool_free(&bundles->row_pool, NULL);
    pool_free(&bundles->variable_pool, NULL);
    pool_free(&bundles->bundle_pool, free_texts);
    buffer_free(&bundles->name);
    peeled_free(&bundles->peeled);
}

static void make_stale(struct bundles *bundles, struct bundle *bundle)
{
    if (!bundle->is_stale)
        LIST_INSERT_HEAD(&bundles->stale, bundle, stale);
    bundle->is_stale = true;
}

static void unplace(struct bundles *bundles, struct bundled_row *row)
{
    if (row->bundle) {
        row->bundle->tree = chance_tree_remove(row->bundle->tree, &row->node);
        make_stale(bundles, row->bundle);
    } else if (row->linked) {
        components_remove(&bundles->components, row->linked);
    } else {
        return;
    }
    row->bundle = NULL;
    row->linked = NULL;
    LIST_INSERT_HEAD(&bundles->unplaced, row, unplaced);
}

static struct counted_variable *find_variable(const struct bundles *bundles, uint64_t hash)
{
    return (struct counted_variable *)chain_first(&bundles->variables, hash);
}

/* If the variable is some row's own, or has just become that, the row must be placed anew. */
static void unplace_owner(struct bundles *bundles, const struct counted_variable *variable)
{
    struct bundled_row *owner = NULL;
    memcpy((void *)&owner, &variable->rows, sizeof variable->rows);
    if (variable->count == 1)
        unplace(bundles, owner);
}

static bool is_in_doubt(const struct counted_variable *variable)
{
    return variable->count > 0 && variable->settled > 0;
}

static size_t open_count(const struct row *row)
{
    return row_is_certain(row) ? 0 : row_variables(row).open_count;
}

static bool count_variable(struct bundles *bundles, const struct bundled_row *row, uint64_t hash,
                           bool open)
{
    struct counted_variable *variable = find_variable(bundles, hash);
    if (!variable) {
        variable = pool_take(&bundles->variable_pool);
        if (!variable || !chain_table_add(&bundles->variables, &variable->link, hash))
            return false;
    }
    bundles->doubts -= is_in_doubt(variable);
    if (open) {
        unplace_owner(bundles, variable);
        variable->rows ^= (uintptr_t)row;
    }
    ++*(open ? &variable->count : &variable->settled);
    bundles->doubts += is_in_doubt(variable);
    return true;
}

static void uncount_variable(struct bundles *bundles, const struct bundled_row *row, uint64_t hash,
                             bool open)
{
    struct counted_variable *variable = find_variable(bundles, hash);
    bundles->doubts -= is_in_doubt(variable);
    --*(open ? &variable->count : &variable->settled);
    if (open) {
        variable->rows ^= (uintptr_t)row;
        unplace_owner(bundles, variable);
    }
    bundles->doubts += is_in_doubt(variable);
    if (variable->count + variable->settled == 0) {
        chain_table_remove(&bundles->variables, &variable->link);
        pool_give(&bundles->variable_pool, variable);
    }
}

/* Of a row whose first `count` variables have been counted. */
static void forget_row(struct bundles *bundles, struct bundled_row *row, size_t count)
{
    struct row_variables variables = row_variables(row->kept->row);
    for (size_t i = 0; i < count; i++)
        uncount_variable(bundles, row, hash_at(&variables, i), i < open_count(row->kept->row));
    unplace(bundles, row);
    LIST_REMOVE(row, unplaced);
    bundles->row_count--;
    pool_give(&bundles->row_pool, row);
}

struct bundled_row *bundles_add(struct bundles *bundles, const struct kept_row *kept,
                                enum branch branch)
{
    struct bundled_row *row = pool_take(&bundles->row_pool);
    if (!row)
        return NULL;
    *row = (struct bundled_row){
        kept, .branch = bundles->components.connective == CONNECT_OR ? BRANCH_A : branch};
    LIST_INSERT_HEAD(&bundles->unplaced, row, unplaced);
    bundles->row_count++;
    struct row_variables variables = row_variables(kept->row);
    for (size_t i = 0; i < variables.count; i++) {
        if (!count_variable(bundles, row, hash_at(&variables, i), i < open_count(kept->row))) {
            forget_row(bundles, row, i);
            return NULL;
        }
    }
    return row;
}

void bundles_remove(struct bundles *bundles, struct bundled_row *row)
{
    forget_row(bundles, row, row_variables(row->kept->row).count);
}

static bool is_shared(const void *context, uint64_t source)
{
    const struct counted_variable *variable = find_variable(context, source);
    return variable && variable->count > 1;
}

/* Spares most other rows the parser. */
static bool may_peel(const struct bundles *bundles, const struct row *row)
{
    size_t shared = 0;
    struct row_variables variables = row_variables(row);
    for (size_t i = 0; row_shape(row) == SHAPE_AND && i < variables.open_count; i++)
        shared += is_shared(bundles, hash_at(&variables, i));
    return shared > 0 && shared < variables.count;
}

/* These two are for the row that was just peeled. */
static struct bundle *find_bundle(const struct bundles *bundles, const struct bundled_row *row)
{
    struct text shared = buffer_text(&bundles->peeled.shared);
    for (struct chain_link *link = chain_first(&bundles->by_shared, hash_padded(shared)); link;
         link = chain_next(link)) {
        struct bundle *bundle = (struct bundle *)link;
        if (bundle->branch == row->branch && text_equal(buffer_text(&bundle->shared), shared))
            return bundle;
    }
    return NULL;
}

static struct bundle *make_bundle(struct bundles *bundles, const struct bundled_row *row)
{
    struct text shared = buffer_text(&bundles->peeled.shared);
    struct bundle *bundle = pool_take(&bundles->bundle_pool);
    if (!bundle)
        return NULL;
    bundle->branch = row->branch;
    bundle->shared_chance = bundles->peeled.shared_chance;
    buffer_clear(&bundle->shared);
    buffer_clear(&bundle->sources);
    buffer_append(&bundle->shared, shared);
    buffer_append(&bundle->sources, buffer_text(&bundles->peeled.sources));
    bool made = !bundle->shared.failed && !bundle->sources.failed &&
                chain_table_add(&bundles->by_shared, &bundle->link, hash_padded(shared));
    return made ? bundle : NULL;
}

static bool place_row(struct bundles *bundles, struct bundled_row *row, struct error *err)
{
    const struct row *own = row->kept->row;
    bool peeled = false;
    if (may_peel(bundles, own) &&
        !peel_formula(&bundles->peeled, row_formula(own), is_shared, bundles, &peeled, err))
        return false;
    struct bundle *known = peeled ? find_bundle(bundles, row) : NULL;
    if (peeled && !known && !peel_solve_shared(&bundles->peeled, &peeled, err))
        return false;
    if (peeled)
        row->bundle = known ? known : make_bundle(bundles, row);
    else
        row->linked = components_add(&bundles->components, row->kept, row->branch);
    if (!row->bundle && !row->linked)
        return fail_memory(err);
    LIST_REMOVE(row, unplaced);
    if (row->bundle) {
        row->bundle->tree = chance_tree_add(row->bundle->tree, &row->node, event_hash(own),
                                            bundles->peeled.own_chance);
        make_stale(bundles, row->bundle);
    }
    return true;
}

/* The disjunction of the rows' own parts is a variable, named by a byte that no input has and by
 * what makes the bundle. The less of its p and q is the weight, so that neither loses a digit. */
static void print_bundle(struct bundles *bundles, const struct bundle *bundle, struct buffer *out)
{
    struct buffer *name = &bundles->name;
    struct chance any = bundle->tree->any;
    char weight[CHANCE_TEXT_MAX + PADDING];
    buffer_clear(name);
    buffer_append(name, bundle->branch == BRANCH_A ? TEXT("\xFF+") : TEXT("\xFF-"));
    buffer_append(name, buffer_text(&bundle->shared));
    buffer_append(out, buffer_text(&bundle->shared));
    buffer_append(out, any.p > any.q ? TEXT("!") : TEXT(""));
    print_full_name(&(struct lineage_variable){.name = buffer_text(name)}, out);
    buffer_append_char(out, '[');
    buffer_append(out,
                  text_between(weight, put_chance(weight, any.p > any.q ? chance_not(any) : any,
                                                  DOUBLE_DIGITS)));
    buffer_append_char(out, ']');
    out->failed |= name->failed;
}

/* The row has a lineage, a chance and variables, and nothing else. */
static bool make_row(struct bundles *bundles, struct bundle *bundle)
{
    struct buffer *copy = &bundle->kept.copy;
    uint32_t count = (uint32_t)(bundle->sources.len / sizeof(uint64_t));
    buffer_clear(copy);
    struct row_heading heading = {
        .chance = chance_tidy(chance_and(bundle->shared_chance, bundle->tree->any)),
        .flags = ROW_HASH};
    char *start = buffer_reserve(copy, ROW_OVERHEAD_MAX);
    if (!start)
        return false;
    buffer_end_at(copy, row_begin((struct row *)start, &heading));
    size_t text_at = copy->len;
    print_bundle(bundles, bundle, copy);
    uint32_t lineage_len = (uint32_t)(copy->len - text_at);
    buffer_append(copy, (struct text){(const char *)&(struct row_extra){.variable_count = count,
                                                                        .open_count = count},
                                      sizeof(struct row_extra)});
    buffer_append(copy, buffer_text(&bundle->sources));
    char *end = buffer_reserve(copy, sizeof(struct row_tail));
    if (copy->failed)
        return false;
    struct row *row = (struct row *)copy->data;
    row_end(row, &heading, end,
            (struct row_tail){.lineage_len = lineage_len, .extra_at = lineage_len});
    bundle->kept.row = row;
    return true;
}

static bool renew_bundle(struct bundles *bundles, struct bundle *bundle)
{
    LIST_REMOVE(bundle, stale);
    bundle->is_stale = false;
    if (bundle->linked)
        components_remove(&bundles->components, bundle->linked);
    bundle->linked = NULL;
    if (!bundle->tree) {
        chain_table_remove(&bundles->by_shared, &bundle->link);
        pool_give(&bundles->bundle_pool, bundle);
        return true;
    }
    if (make_row(bundles, bundle))
        bundle->linked = components_add(&bundles->components, &bundle->kept, bundle->branch);
    return bundle->linked != NULL;
}

bool bundles_chance(struct bundles *bundles, struct chance *out, bool *solved, struct error *err)
{
    *solved = false;
    if (bundles->doubts > 0)
        return true;
    while (!LIST_EMPTY(&bundles->unplaced))
        if (!place_row(bundles, LIST_FIRST(&bundles->unplaced), err))
            return false;
    while (!LIST_EMPTY(&bundles->stale))
        if (!renew_bundle(bundles, LIST_FIRST(&bundles->stale)))
            return fail_memory(err);
    return components_chance(&bundles->components, bundles->row_count / LARGEST_SHARE + 1, out,
                             solved, err);
}
