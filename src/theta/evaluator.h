/* Evaluates a folded tree: on the cells of one row, or on the operands of two. */
#ifndef TPJOIN_THETA_EVALUATOR_H
#define TPJOIN_THETA_EVALUATOR_H

#include "theta/profile.h"
#include "theta/row_values.h"

/* Text is computed from one argument only, so no more than three texts are ever in use: the two of
 * a comparison, and one that is being read as a number. Each has its own temporary. */
enum temporary { TEMP_FIRST, TEMP_SECOND, TEMP_NUMERAL, TEMPS };

/* What evaluating one row needs. Starts zeroed; a constant needs no more than that. */
struct workspace {
    enum side side;
    struct row_values row;
    struct text_list nulls;
    bool decimal_comma;
    struct profile profile;
    struct text_buffers {
        struct buffer pair[2]; /* so that one text may be made from another */
        bool spare;            /* the one that does not hold the latest */
    } temps[TEMPS];
};

/* For the rows of one side, with a profile of the same columns as `profile`. */
bool workspace_init(struct workspace *space, const struct schema *schema, enum side side,
                    const struct profile *profile, struct error *err);
void workspace_free(struct workspace *space);
/* Sets the error for FAULT_SYSTEM, and is false. */
bool workspace_fail(const struct workspace *space, struct error *err);

enum fault {
    FAULT_NONE,
    FAULT_NO_NUMBER,
    FAULT_COMMA,
    FAULT_HUGE_NUMBER,
    FAULT_OVERFLOW,
    FAULT_NO_TIME,
    FAULT_PART_OF_MONTH,
    FAULT_SYSTEM
};

struct evaluation {
    struct workspace *space;     /* for a row, of which every part is evaluated; else NULL */
    const char *operands[SIDES]; /* for a pair, where AND, OR and IN stop early */
    enum fault fault;            /* the first; the value at fault counts as NULL */
    const struct expr *culprit;
    char numerals[TEMP_NUMERAL][DECIMAL_TEXT_MAX + PADDING];
};

/* Spares the numerals the zeroing that an initializer would do, for every row and pair. */
static inline void evaluation_start(struct evaluation *eval, struct workspace *space)
{
    eval->space = space;
    eval->fault = FAULT_NONE;
}

/* Whether the text is a spelled number, which is gone with the evaluation. */
static inline bool evaluation_holds(const struct evaluation *eval, struct text text)
{
    return (uintptr_t)text.ptr - (uintptr_t)eval->numerals < sizeof eval->numerals;
}

/* Text lasts until the next call. */
union value evaluate(struct evaluation *eval, const struct expr *node);
enum truth evaluate_condition(struct evaluation *eval, const struct expr *node);

#endif
