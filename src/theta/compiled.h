/* What a compiled θ consists of. Only theta/ looks inside. */
#ifndef TPJOIN_THETA_COMPILED_H
#define TPJOIN_THETA_COMPILED_H

#include "theta/profile.h"

/* Two expressions of one type, one of each side, that must be equal. */
struct key_part {
    const struct expr *of[SIDES];
};

/* The expressions of one side whose values the residual needs, in the order of their slots. */
struct operand_layout {
    struct edge *items;
    size_t count, capacity;
};

struct theta {
    const char *option;          /* the one that messages blame for what a row holds */
    const struct expr *residual; /* NULL if there is none; it holds no column, only operands */
    struct operand_layout operands[SIDES];
    struct key_part *parts; /* those of -k first */
    size_t part_count, part_capacity;
    size_t using_count;
    bool ends_raw; /* the last part is its text as it stands, and empty for NULL */
    bool nulls_match;
    bool carries_numbers;        /* the operands are for a sum, and there is no condition */
    struct buffer residual_text; /* as written */
    /* Those of its conjuncts that one row decides, and those that a box can (box.h). */
    struct buffer one_sided_text, boxed_text;
    const struct expr *own_tests[SIDES]; /* the operand that is the AND of the former, or NULL */
    bool tests_pairs;                    /* it has another conjunct than those */
    bool calculates;                     /* on pairs, and so may overflow */
    struct box *rows_read[SIDES];        /* only if it does */
    const struct time_unit
        *bare_units[SIDES]; /* what a bare number was taken to count, if any was */
    unsigned scope; /* side_bit of each side that may be named; a filter has one, in both schemas */
    const struct schema *schemas[SIDES];
    struct profile profile;
    struct arena arena;
};

/* Appends the residual as it was written, or `none`, and what its bare numbers count as lengths. */
void theta_show_residual(const struct theta *theta, const char *none, struct buffer *out);
/* Frees all that it owns. */
void theta_release(struct theta *theta);

#endif
