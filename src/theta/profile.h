/* What only the data can tell about the columns that θ reads. Each reader keeps a profile of its
 * own, and they are merged and checked when the reading is over.
 *
 * Types. Two columns under `<` and its kin must hold numbers throughout, or text throughout. Where
 * an input has no decimal commas, 9,5 is text. But a result keeps the facts of an input that had
 * them, so such cells are refused wherever bytes might not order them by value.
 *
 * Decimal marks. In an input that may have decimal commas, the point in 1.500 could part thousands.
 * It is believed only if another number from that input, such as 2.5 or 0.125, leaves no doubt. */
#ifndef TPJOIN_THETA_PROFILE_H
#define TPJOIN_THETA_PROFILE_H

#include "theta/expr.h"
#include "time/number.h"

/* For messages. It takes the side's letter. */
#define COMMA_OPTIONS                                                                              \
    "--%c-time-format=" COMMA_FORMAT " (or --time-format=" COMMA_FORMAT " for both inputs)"

enum cell_type {
    CELL_NUMBER,
    CELL_TEXT,
    CELL_COMMA_NUMBER, /* text, which would be a number if commas were decimal marks */
    CELL_TYPES,
    CELL_NULL = CELL_TYPES
};

struct example {
    bool seen;
    uint64_t line;
    size_t column;
    struct shown value;
};

/* Enough of some numerals' forms to tell whether their bytes sort as their values do. */
struct numeral_forms {
    uint64_t wholes, fractions; /* bit N: one of them has N digits there */
    bool zero_at_end;
    bool irregular; /* a sign, an exponent, thousands or too many digits */
};

struct column_profile {
    enum side side;
    size_t index;
    enum cell_type current; /* of the row being read, as the evaluator found it */
    struct example first[CELL_TYPES];
    struct numeral_forms forms; /* of its CELL_COMMA_NUMBERs */
};

struct mark_evidence {
    bool point;           /* a point has proved to be a decimal mark */
    bool comma;           /* a number with a decimal comma was read */
    struct example doubt; /* the first */
};

/* Starts zeroed. */
struct profile {
    struct column_profile *columns;
    size_t count, capacity;
    size_t (*pairs)[2]; /* the columns that are compared */
    size_t pair_count, pair_capacity;
    struct mark_evidence marks[SIDES];
};

/* Enters the columns of two order keys that are compared, and sets the keys' `index`. */
bool profile_add_pair(struct profile *profile, struct expr *a, struct expr *b, struct error *err);
/* Gives a zeroed profile the columns of another, with nothing seen. */
bool profile_copy(struct profile *to, const struct profile *from, struct error *err);
/* Needed only before a row of which not every order key is evaluated. */
void profile_start_row(struct profile *profile);
/* Of a column's padded text that has been read as a number with the point as its mark. */
void profile_note_point(struct profile *profile, const struct expr *column, struct text numeral,
                        uint64_t line);
/* Of the current row, once it has proved good. */
void profile_note_row(struct profile *profile, enum side side, const struct text *cells,
                      uint64_t line);
void profile_merge(struct profile *into, const struct profile *copy);

/* Appends what has been seen of one side, for another process to merge into its profile of the same
 * θ. That one takes it off `saved`, and settles its lines with `first_line`. */
void profile_save(const struct profile *profile, enum side side, struct buffer *out);
void profile_merge_saved(struct profile *into, enum side side, struct text *saved,
                         uint64_t first_line);

bool profile_check(const struct profile *profile, const char *option, schema_pair schemas,
                   struct error *err);
void profile_free(struct profile *profile);

#endif
