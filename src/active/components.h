/* The chance of `A op B` over a changing set of rows that may share variables, at the cost of what
 * has changed.
 *
 * Rows that share an open variable, directly or through others, are a component. Components are
 * independent, so each is solved alone and a tree keeps their product. A row that comes or goes
 * dissolves its component, and only its rows are solved again. The result follows from the set of
 * rows alone, to the last bit. */
#ifndef TPJOIN_ACTIVE_COMPONENTS_H
#define TPJOIN_ACTIVE_COMPONENTS_H
#include "active/disjunction.h"
#include "base/chain_table.h"
#include "base/pool.h"
#include "base/treap.h"
#include "probability/solver.h"
#include "sort/table.h"

struct linked_row;
LIST_HEAD(linked_rows, linked_row);

/* It must stay at its address. */
struct components {
    enum connective connective;
    struct linked_rows loose; /* in no component */
    struct chain_table uses;  /* of variables, by their hashes */
    struct treap_node *tree;
    struct item_pool row_pool, use_pool, component_pool;
    /* Of the component being made. */
    uint64_t search;
    struct found_row *found;
    size_t found_count, found_in_a, found_capacity;
    struct subformula *subformulas;
    size_t subformula_capacity;
    struct solver *solver;
};

void components_init(struct components *components, enum connective connective);
void components_free(struct components *components);

/* `kept` must have the same event until the row is removed. Under CONNECT_OR all rows are in A.
 * NULL if memory is short. */
struct linked_row *components_add(struct components *components, const struct kept_row *kept,
                                  enum branch branch);
void components_remove(struct components *components, struct linked_row *row);

/* Sets *solved unless a component has more than `most` rows and is in both branches, or needs logic
 * about the whole, or an estimate, or is faulty. Then the rows must be solved all at once. */
bool components_chance(struct components *components, size_t most, struct chance *out, bool *solved,
                       struct error *err);

#endif
