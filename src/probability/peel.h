/* Parts a row's conjunction into the operands that share variables with other rows, and the rest.
 */
#ifndef TPJOIN_PROBABILITY_PEEL_H
#define TPJOIN_PROBABILITY_PEEL_H
#include "probability/circuit.h"

struct peeled {
    struct buffer shared;  /* those operands, weighted, each with " & " after it */
    struct buffer sources; /* the source_hash of each of their open variables */
    struct chance shared_chance, own_chance;
    /* Scratch. */
    struct formula formula;
    struct circuit circuit;
    uint8_t *parts; /* for each variable */
    size_t part_capacity;
};

/* Whether other rows have the variable with this source_hash. */
typedef bool sharing_test(const void *context, uint64_t source);

/* Sets *done if the formula is a weighted conjunction with operands of both kinds, the two parts
 * are independent, and own_chance is within the budget. `peeled` starts zeroed. */
bool peel_formula(struct peeled *peeled, struct text text, sharing_test *is_shared,
                  const void *context, bool *done, struct error *err);
/* After that, sets *done if shared_chance is within the budget too. */
bool peel_solve_shared(struct peeled *peeled, bool *done, struct error *err);
void peeled_free(struct peeled *peeled);

#endif
