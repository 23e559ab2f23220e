/* One thread's searches of the index, for the inner rows that an outer row must test. */
#ifndef TPJOIN_INDEX_LOOKUP_H
#define TPJOIN_INDEX_LOOKUP_H

#include "index/box_tree.h"

/* A failure fills `err`. */
struct lookup {
    uint64_t *positions; /* of the rows found, ascending */
    size_t count, capacity;
    decimal ts;         /* the outer row's start, or the end of its cover */
    struct cursor rows; /* for the caller to read them with */
    struct cursor entries;
    uint64_t cost; /* of the last search and of reading its rows, in tests of the residual */
    struct error *err;
};

void lookup_init(struct lookup *lookup, const struct table *inner, struct error *err);
void lookup_free(struct lookup *lookup);

/* A certain match may spare an outer row the others, if no pair can overflow. */
enum matches_wanted {
    ALL_MATCHES,
    UNLESS_CERTAIN, /* all, unless one is certain: that counts as a cover of the whole row */
    PAST_CERTAIN, /* those that outlast the time that certain ones cover, from the row's start on */
};

/* Finds the rows that overlap `outer`, and with which it matches or overflows, under the key whose
 * first inner row is at `group`. False if they are too many to list: so many repay a walk. */
bool lookup_rows(struct lookup *lookup, const struct box_tree *tree, uint64_t group,
                 const struct row *outer, enum matches_wanted wanted);

/* How many of the rows found are at or before a position. */
size_t lookup_rank(const struct lookup *lookup, uint64_t position);

#endif
