/* The rows that hold at a tally's position, and the chance that enough of them are true.
 *
 * Rows with one lineage and one p are one member, which counts so many times. A change costs
 * O(log n). Where two members share a variable, the chance of one or more costs their component,
 * and that of more than one a pass over the members. */
#ifndef TPJOIN_SUMMARY_HOLDING_H
#define TPJOIN_SUMMARY_HOLDING_H

#include "active/bundles.h"
#include "active/occurrences.h"
#include "result/correlated.h"
#include "summary/digest.h"
#include "summary/event_tree.h"

struct holding_member;

/* It must stay at its address. A failure fills `err`. */
struct holding {
    const struct digest *digest;
    struct event_tree tree;
    uint64_t rows, certain_rows, members;
    uint64_t loose_rows; /* the certain ones without a member */
    uint64_t expected;   /* members that are true, rounded down, in units of EXPECTED_UNIT */
    struct occurrences occurrences;
    struct correlated correlated;
    struct bundles bundles;
    bool bundled;          /* the members are among them */
    struct item_pool pool; /* of members */
    /* Members that are not in the tree, since nothing has needed it yet; NULL where one has left.
     */
    struct holding_member **waiting;
    size_t waiting_count, waiting_capacity;
    struct error *err;
};

void holding_init(struct holding *holding, const struct digest *digest, struct error *err);
void holding_free(struct holding *holding);

/* `rank` is the row's place in its group. *member is for holding_remove, and may be NULL. */
bool holding_add(struct holding *holding, const struct row *row, uint64_t rank,
                 struct holding_member **member);
void holding_remove(struct holding *holding, struct holding_member *member);

/* That the summary's `least` or more of the rows are true. It follows from the set of rows alone.
 */
bool holding_chance(struct holding *holding, struct chance *out);

#endif
