#include "summary/collector.h"

#include "base/shrink.h"

#include <stdlib.h>

enum {
    COLLECTED_SIZE = 256 << 10, /* bytes of rows that are kept in case they share a variable */
    REPEATED_ROWS = 1024,       /* with so many more, rows that repeat a lineage are dropped */
};

void collector_init(struct collector *collector, const struct digest *digest, struct lease *lease)
{
    *collector = (struct collector){.digest = digest,
                                    .product.least = digest->summary ? digest->summary->least : 1,
                                    .occurrences.open_only = !digest->rules->shows_lineage,
                                    .census.directory = digest->temporary_directory,
                                    .correlated.epsilon = digest->rules->epsilon,
                                    .claim.lease = lease,
                                    .err = lease->output->err};
}

void collector_free(struct collector *collector)
{
    for (size_t i = 0; i < collector->capacity; i++)
        buffer_free(&collector->rows[i].kept.copy);
    free(collector->rows);
    count_product_free(&collector->product);
    occurrences_free(&collector->occurrences);
    census_clear(&collector->census);
    correlated_free(&collector->correlated);
}

static void drop_rows(struct collector *collector)
{
    for (size_t i = 0; POISONING && i < collector->count; i++)
        kept_row_clear(&collector->rows[i].kept);
    collector->count = collector->bytes = collector->distinct = 0;
}

void collector_begin(struct collector *collector, const struct row *outer)
{
    bool own_variables = collector->digest->own_variables;
    drop_rows(collector);
    count_product_clear(&collector->product);
    occurrences_clear(&collector->occurrences);
    census_clear(&collector->census);
    collector->outer = outer;
    collector->state = own_variables && !collector->digest->rules->shows_lineage ? COLLECT_STREAMING
                                                                                 : COLLECT_KEEPING;
    if (outer && !own_variables && !occurrences_add(&collector->occurrences, outer))
        fail_memory(collector->err);
}

static bool keep(struct collector *collector, const struct row *row)
{
    bool lent = table_lends_rows(digest_table(collector->digest));
    if (!claim_room(&collector->claim, collector->count,
                    crowd_cost(row, lent, collector->state == COLLECT_SHARED)))
        return false;
    if (!ARRAY_RESERVE(collector->rows, collector->capacity, collector->count + 1) ||
        !keep_row(&collector->rows[collector->count].kept, row, lent))
        return fail_memory(collector->err);
    collector->rows[collector->count++].counted.times = 1;
    collector->bytes += row_size(row) + sizeof *collector->rows;
    return true;
}

/* So a few sensors' millions of rows take no more memory than the sensors. */
static void drop_repeated_rows(struct collector *collector)
{
    struct lineage_set *set = &collector->correlated.set;
    struct collected_row *rows = collector->rows;
    if (!lineage_set_reset(set, collector->count)) {
        fail_memory(collector->err);
        return;
    }
    size_t kept = 0;
    for (size_t i = 0; i < collector->count; i++) {
        struct collected_row row = rows[i];
        struct lineage_entry *entry = lineage_set_add(set, row.kept.row);
        if (entry->row == row.kept.row) {
            entry->marks = (unsigned)kept;
        } else if (same_event(entry->row, row.kept.row)) {
            rows[entry->marks].counted.times += row.counted.times;
            continue;
        }
        rows[i] = rows[kept]; /* a swap, so that no copy's memory is lost */
        rows[kept++] = row;
    }
    collector->count = collector->distinct = kept;
}

static bool shares_a_variable(struct collector *collector, const struct row *row)
{
    if (collector->digest->own_variables)
        return collector->outer && !rows_independent(collector->outer, row);
    if (collector->state == COLLECT_STREAMING)
        census_add(&collector->census, row, collector->err);
    else if (!occurrences_add(&collector->occurrences, row))
        fail_memory(collector->err);
    return collector->occurrences.repeats > 0;
}

static void start_streaming(struct collector *collector)
{
    bool counted =
        !collector->outer || census_add(&collector->census, collector->outer, collector->err);
    for (size_t i = 0; counted && i < collector->count; i++)
        counted = census_add(&collector->census, collector->rows[i].kept.row, collector->err);
    drop_rows(collector);
    collector->state = COLLECT_STREAMING;
}

void collector_add(struct collector *collector, const struct row *row)
{
    if (collector->state == COLLECT_TOO_LATE || collector->err->kind != ERROR_NONE)
        return;
    if (collector->state != COLLECT_SHARED && shares_a_variable(collector, row))
        collector->state = collector->state == COLLECT_KEEPING ? COLLECT_SHARED : COLLECT_TOO_LATE;
    if (collector->state == COLLECT_SHARED) {
        if (keep(collector, row) &&
            collector->count > 2 * collector->distinct + SHRUNK(REPEATED_ROWS))
            drop_repeated_rows(collector);
        return;
    }
    if (!count_product_add(&collector->product, row_chance(row)))
        fail_memory(collector->err);
    if (collector->state == COLLECT_KEEPING && keep(collector, row) &&
        !collector->digest->rules->shows_lineage && collector->bytes > SHRUNK(COLLECTED_SIZE))
        start_streaming(collector);
}

bool collector_needs_rows_again(struct collector *collector)
{
    bool again = collector->state == COLLECT_TOO_LATE;
    if (collector->census.sorter && collector->err->kind == ERROR_NONE)
        census_find_repeat(&collector->census, &again, collector->err);
    census_clear(&collector->census);
    if (again)
        collector->state = COLLECT_SHARED;
    return again && collector->err->kind == ERROR_NONE;
}

static struct disjunction list_rows(struct collector *collector)
{
    struct disjunct *next = NULL;
    for (size_t i = collector->count; i-- > 0;) {
        struct collected_row *row = &collector->rows[i];
        row->counted.disjunct = disjunct_of(row->kept.row, next);
        next = &row->counted.disjunct;
    }
    return (struct disjunction){.first = next, .count = collector->count};
}

bool collector_at_least(struct collector *collector, struct chance *out)
{
    if (collector->err->kind != ERROR_NONE)
        return false;
    if (collector->state != COLLECT_SHARED)
        return count_product_at_least(&collector->product, out) || fail_memory(collector->err);
    struct disjunction rows = list_rows(collector);
    return correlated_at_least(&collector->correlated, &rows, collector->product.least, out,
                               collector->err);
}

bool collector_concatenate(struct collector *collector, enum connective connective,
                           struct concatenation *lineage, struct chance *chance)
{
    const struct row *outer = collector->outer;
    struct disjunction *branches = collector->branches;
    if (outer)
        collector->outer_disjunct = disjunct_of(outer, NULL);
    branches[BRANCH_A] =
        (struct disjunction){.first = &collector->outer_disjunct, .count = outer != NULL};
    branches[BRANCH_B] = list_rows(collector);
    *lineage = (struct concatenation){connective, &branches[BRANCH_A], &branches[BRANCH_B]};
    if (collector->state == COLLECT_SHARED && collector->err->kind == ERROR_NONE)
        return correlated_chance(&collector->correlated, lineage, chance, collector->err);
    if (!collector_at_least(collector, chance))
        return false;
    if (outer)
        *chance = connect(connective, row_chance(outer), *chance);
    return true;
}
