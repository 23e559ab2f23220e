/* The paper's lineage-concatenating functions: and, andNot and or, as text and as a probability.
 *
 * Every window's lineage is `A op B`, for two disjunctions of rows' lineages. In a join, A is the
 * outer row alone. Where no variable occurs twice, the probability is a product, inline here. */
#ifndef TPJOIN_RESULT_CONCAT_H
#define TPJOIN_RESULT_CONCAT_H

#include "active/disjunction.h"
#include "lineage/lineage.h"

struct concatenation {
    enum connective connective;
    const struct disjunction *a, *b; /* an empty one is left out of the text */
};

/* A notation's operators, with their spaces. */
struct signs {
    struct sign {
        char text[8];
        size_t len;
    } and_sign, or_sign, not_sign;
};

const struct signs *signs_of(enum notation notation);

/* What a disjunction's text takes at most, and in *odd whether a cell with it may need quotes. */
static inline size_t disjunction_text_max(const struct disjunction *rows, bool *odd)
{
    size_t size = rows->count * sizeof(((struct sign *)NULL)->text);
    const struct disjunct *disjunct = rows->first;
    for (size_t left = rows->count; left > 0; left--, disjunct = disjunct->next) {
        size += disjunct->lineage_len;
        *odd |= disjunct->odd_lineage;
    }
    return size;
}

/* Both write to padded memory and return the end. */
char *put_disjunction(char *out, const struct disjunction *rows, const struct signs *signs);
char *put_concatenation(char *out, const struct concatenation *lineage, const struct signs *signs);
/* What put_concatenation takes beyond its two disjunctions. */
enum { CONCATENATION_TEXT_EXTRA = 32 };

static inline struct chance disjunction_chance(const struct disjunction *rows)
{
    if (rows->has_chance)
        return rows->chance;
    if (rows->count == 0)
        return CHANCE_IMPOSSIBLE;
    const struct disjunct *disjunct = rows->first;
    struct chance any = disjunct->chance;
    for (size_t i = 1; i < rows->count; i++) {
        disjunct = disjunct->next;
        any = chance_or(any, disjunct->chance);
    }
    return any;
}

static inline struct chance connect(enum connective connective, struct chance a, struct chance b)
{
    if (connective == CONNECT_OR)
        return chance_or(a, b);
    return chance_and(a, connective == CONNECT_AND_NOT ? chance_not(b) : b);
}

/* If its rows share no variable. */
static inline struct chance independent_chance(const struct concatenation *lineage)
{
    return connect(lineage->connective, disjunction_chance(lineage->a),
                   disjunction_chance(lineage->b));
}

#endif
