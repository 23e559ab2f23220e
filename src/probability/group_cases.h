/* A group of alternatives as one variable with many values: each of them, or none. */
#ifndef TPJOIN_PROBABILITY_GROUP_CASES_H
#define TPJOIN_PROBABILITY_GROUP_CASES_H
#include "probability/poll.h"

/* The alternatives of a group that the last search for sharing or listing met:
 * for (wire at = first_met(circuit, group); at; at = next_met(circuit, at)) */
wire first_met(const struct circuit *circuit, const struct circuit_group *group);
wire next_met(const struct circuit *circuit, wire alternative);

/* That one of those is true. Nothing is subtracted. */
struct chance chance_of_met(struct circuit *circuit, const struct circuit_group *group);

/* True for just one listed node of each group. */
static inline bool leads_group(const struct circuit *circuit, wire w)
{
    return group_at(circuit, w) && group_at(circuit, w)->note == w >> 1;
}

/* Of a gate whose sharing was just found, if all its inputs are alternatives of one group. */
bool chance_within_group(struct circuit *circuit, wire gate, struct chance *out);

/* What is left of a formula where no alternative of the group is true but `chosen`, which may be
 * WIRE_FALSE. */
wire circuit_choose(struct circuit *circuit, wire formula, const struct circuit_group *group,
                    wire chosen);

/* Whether a formula's form shows that it is false without some of the group's alternatives, none of
 * which another owner has claimed under this stamp. It then claims them, so formulas with
 * different owners exclude each other. */
bool claim_alternatives(struct circuit *circuit, wire formula, const struct circuit_group *group,
                        uint32_t stamp, uint32_t owner);

struct case_solver {
    /* `left` is tidy and free of the group. Without weights, `weight` has no meaning. False stops.
     */
    bool (*solve)(void *context, const struct poll *left, double weight);
    void (*forget)(void *context); /* or NULL: nodes that earlier cases used are gone */
    void *context;
};

/* Gives the solver what is left of a poll with votes under each possible value of the group. False
 * if the solver stopped or the budget ran out. */
bool expand_group(struct circuit *circuit, const struct poll *poll,
                  const struct circuit_group *group, struct case_solver solver);

/* What a budget grants beyond the usual, so that two groups of a thousand can meet in all pairs. */
static inline uint64_t steps_for_groups(const struct circuit *circuit)
{
    enum { STEPS_A_PAIR = 150, VALUES_MAX = 1024 };
    uint64_t values = smaller(circuit->largest_group, VALUES_MAX);
    return STEPS_A_PAIR * values * values;
}

/* How deep that recurses before it calls the solver. */
static inline unsigned expansion_depth(const struct circuit_group *group)
{
    return 32 - (unsigned)__builtin_clz(group->count);
}

#endif
