/* What the columns hold that `<` and its kin compare with each other: numbers or text.
 *
 * Only the data can tell, and it must be one or the other throughout. Each reader notes the first
 * cell of each kind in a copy of its own, and the copies are merged when the reading is over.
 *
 * Where an input has no decimal commas, 9,5 is text. But a result keeps the facts of an input that
 * had them, so such cells are refused wherever bytes might not order them by value. */
#ifndef TPJOIN_THETA_CENSUS_H
#define TPJOIN_THETA_CENSUS_H

#include "theta/tree.h"

enum cell_kind {
    CELL_NUMBER,
    CELL_TEXT,
    CELL_COMMA_NUMBER, /* text, which would be a number if commas were decimal marks */
    CELL_KINDS,
    CELL_NULL = CELL_KINDS
};

struct sighting {
    bool seen;
    uint64_t line;
    struct shown value;
};

static inline bool comes_before(uint64_t line, const struct sighting *so_far)
{
    return !so_far->seen || line < so_far->line;
}

/* Enough of some numerals' forms to tell whether their bytes sort as their values do. */
struct numeral_forms {
    uint64_t wholes, fractions; /* bit N: one of them has N digits there */
    bool zero_at_end;
    bool irregular; /* a sign, an exponent, thousands or too many digits */
};

struct census_entry {
    enum side side;
    size_t column;
    enum cell_kind current; /* of the row being read, as the evaluator found it */
    struct sighting first[CELL_KINDS];
    struct numeral_forms forms; /* of its CELL_COMMA_NUMBERs */
};

struct census_pair {
    size_t entries[2];
};

/* Starts zeroed. */
struct census {
    struct census_entry *entries;
    size_t count, capacity;
    struct census_pair *pairs;
    size_t pair_count, pair_capacity;
};

/* Enters two columns that are compared, and tells their entries. */
bool census_compare(struct census *census, const struct node *a, const struct node *b,
                    struct census_pair *pair, struct error *err);
/* Gives a zeroed census the columns of another, with nothing seen. */
bool census_copy(struct census *to, const struct census *from, struct error *err);
/* Counts the current row, once it has proved good. */
void census_count_row(struct census *census, enum side side, const struct text *cells,
                      uint64_t line);
void census_merge(struct census *into, const struct census *copy);
bool census_check(const struct census *census, const struct schema *const schemas[SIDES],
                  struct error *err);
void census_free(struct census *census);

#endif
