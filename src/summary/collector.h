/* Collects the rows of an episode, or the matches of a whole row, for their lineage and their p.
 *
 * If the lineage is not shown, many rows are not kept: their p is a product as long as no variable
 * occurs twice. Where one does after all, the collector asks for the rows again:
 *
 *   collector_begin(...);
 *   do
 *       for each row: collector_add(...);
 *   while (collector_needs_rows_again(...));
 *   collector_at_least(...) or collector_concatenate(...);
 */
#ifndef TPJOIN_SUMMARY_COLLECTOR_H
#define TPJOIN_SUMMARY_COLLECTOR_H

#include "active/occurrences.h"
#include "result/correlated.h"
#include "summary/census.h"
#include "summary/count_product.h"
#include "summary/digest.h"

/* It must stay at its address. A failure fills `err`. */
struct collector {
    const struct digest *digest;
    const struct row *outer;
    enum {
        COLLECT_KEEPING,   /* and no variable has occurred twice */
        COLLECT_SHARED,    /* one has, and the rows are kept */
        COLLECT_STREAMING, /* the rows are not kept; the census has their variables, if need be */
        COLLECT_TOO_LATE,  /* a variable has occurred twice while streaming */
    } state;
    struct collected_row {
        struct counted_row counted;
        struct kept_row kept;
    } * rows;
    size_t count, capacity;
    size_t bytes;    /* that they take */
    size_t distinct; /* the count when repeated rows were last dropped */
    struct count_product product;
    struct occurrences occurrences;
    struct census census;
    struct correlated correlated;
    struct disjunct outer_disjunct;
    struct disjunction branches[BRANCHES];
    struct claim claim;
    struct error *err;
};

void collector_init(struct collector *collector, const struct digest *digest, struct lease *lease);
void collector_free(struct collector *collector);

/* `outer` is NULL, or the row whose matches follow. It must last until the end. */
void collector_begin(struct collector *collector, const struct row *outer);
void collector_add(struct collector *collector, const struct row *row);
bool collector_needs_rows_again(struct collector *collector);

/* The chance that the summary's `least` or more of the rows are true. */
bool collector_at_least(struct collector *collector, struct chance *out);
/* `outer op rows`, or the rows alone, with its chance. The lineage lasts until the next begin, and
 * has its rows only if it is shown. */
bool collector_concatenate(struct collector *collector, enum connective connective,
                           struct concatenation *lineage, struct chance *chance);

#endif
