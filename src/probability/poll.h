/* Formulas of a circuit, of which the true ones are counted. */
#ifndef TPJOIN_PROBABILITY_POLL_H
#define TPJOIN_PROBABILITY_POLL_H

#include "probability/walk.h"

struct vote {
    wire wire;
    uint32_t times; /* that it counts if true; at most the poll's `least` */
};

struct poll {
    struct vote *votes;
    size_t count;
    uint32_t least; /* all counts from this one up are alike */
};

/* A poll without votes and with room for so many, which are for free(). They are NULL if that
 * made the circuit fail. */
struct poll poll_new(struct circuit *circuit, size_t room, uint32_t least);

static inline void poll_add(struct poll *poll, wire formula, uint64_t times)
{
    poll->votes[poll->count++] =
        (struct vote){formula, times < poll->least ? (uint32_t)times : poll->least};
}

/* Sorts the votes by their wires, makes one of equal ones, and drops those that never count. So
 * WIRE_TRUE comes first; if it counts enough by itself, it alone stays. */
void poll_tidy(struct circuit *circuit, struct poll *poll);

/* Fills `out`, which may be the poll itself, with its rewritten votes, and tidies it. */
void poll_rewrite(struct circuit *circuit, const struct poll *poll, uint32_t rewriting,
                  struct poll *out);

/* In a tidy poll; or NULL. */
struct vote *poll_find(const struct poll *poll, wire formula);

/* The count if all votes were true. */
size_t poll_top(const struct poll *poll);

/* circuit_find_sharing and circuit_list, for the votes' wires. */
void poll_sharing(struct circuit *circuit, const struct poll *poll, struct sharing *out);
void poll_list(struct circuit *circuit, const struct poll *poll);

#endif
