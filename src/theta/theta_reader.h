/* Works out a row's key and operands, as the row is read. */
#ifndef TPJOIN_THETA_THETA_READER_H
#define TPJOIN_THETA_THETA_READER_H

#include "theta/row_values.h"
#include "theta/theta.h"

struct theta_row {
    /* Keys sort as the output does under text_compare: part by part, text bytewise, numbers by
     * value, NULL first. A key that is one bare column is that very cell, not a copy. */
    struct text key;
    struct text operands; /* may be copied anywhere, to any alignment */
    bool null_key;
};

/* One thread's scratch memory for one side, and what it has seen there. */
struct theta_reader *theta_reader_new(const struct theta *theta, enum side side, struct error *err);
/* Frees the reader, after adding what it saw to the theta, unless that is NULL. One thread at a
 * time. */
void theta_reader_finish(struct theta *theta, struct theta_reader *reader);

/* The results are padded and last until the next call.
 * A bad row is an ERROR_INPUT without a place. */
bool theta_prepare(struct theta_reader *reader, const struct row_values *row, struct theta_row *out,
                   struct error *err);

/* The key alone, of any row: a part that cannot be worked out counts as NULL. */
bool theta_find_key(struct theta_reader *reader, const struct text *cells, struct theta_row *out,
                    struct error *err);

#endif
