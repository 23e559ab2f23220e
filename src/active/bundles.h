/* What components.h does, for rows of which many have a few variables in common.
 *
 * Readings that were joined with their sensors are k1 & a1, k1 & a2, ..., k2 & a9: one large
 * component for each sensor. But no other row has an a, so those of k1 are the one row
 * k1 & (a1 | a2 | ...), and a tree keeps the chance of that disjunction. Such a bundle takes the
 * place of its rows among the components. Which rows are bundled follows from the set alone. */
#ifndef TPJOIN_ACTIVE_BUNDLES_H
#define TPJOIN_ACTIVE_BUNDLES_H
#include "active/components.h"
#include "probability/peel.h"

/* Whether a window of so many lineages is solved faster here than all at once, if it began with so
 * many rows coming or going. Either way it costs no more than a multiple of those. */
bool bundles_pay(size_t lineages, size_t turnover);

/* It must stay at its address. */
struct bundles {
    struct components components;
    size_t row_count;
    /* Variables that are open in some rows only, and so may have two probabilities. */
    size_t doubts;
    struct chain_table variables, by_shared;
    LIST_HEAD(, bundled_row) unplaced; /* rows that are new, or share other variables now */
    LIST_HEAD(, bundle) stale;         /* bundles whose rows have changed */
    struct item_pool row_pool, variable_pool, bundle_pool;
    struct peeled peeled; /* scratch, as the name is */
    struct buffer name;
};

void bundles_init(struct bundles *bundles, enum connective connective);
void bundles_free(struct bundles *bundles);

/* `kept` must have the same event until the row has been removed. NULL if memory is short. */
struct bundled_row *bundles_add(struct bundles *bundles, const struct kept_row *kept,
                                enum branch branch);
void bundles_remove(struct bundles *bundles, struct bundled_row *row);

/* As components_chance, where `most` is a quarter of the rows. It leaves doubts to the whole too.
 */
bool bundles_chance(struct bundles *bundles, struct chance *out, bool *solved, struct error *err);

#endif
