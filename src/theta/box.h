/* A box has the range of each operand for some rows of one side. One test can then show that a row
 * of the other side matches none of them, be the residual a band, an inequality, or any AND and OR
 * of such. */
#ifndef TPJOIN_THETA_BOX_H
#define TPJOIN_THETA_BOX_H

#include "theta/theta.h"

/* What the boxes of one side have in common. */
struct box_shape {
    const struct theta *theta;
    enum side side;
    size_t operand_count;
    size_t size; /* a multiple of 8 */
};

/* So many zeroed and padded bytes are an empty box. It must stay at its address. */
struct box;

struct box_shape box_shape_of(const struct theta *theta, enum side side);

void box_add_row(const struct box_shape *shape, struct box *box, const char *operands);
void box_add_box(const struct box_shape *shape, struct box *box, const struct box *other);

/* False only if theta_match is THETA_NO for each of the box's rows, of which it has one or more. So
 * it hides no overflow. `operands` are those of a row of the other side. */
bool box_may_match(const struct box_shape *shape, const struct box *box, const char *operands);

/* After every reader has finished: false only if no pair of their rows is THETA_OVERFLOW. */
bool boxes_may_overflow(const struct theta *theta);

/* Appends a short code that sorts a row by one operand, so that near rows make small boxes. */
void box_append_order(const struct box_shape *shape, const char *operands, size_t operand,
                      struct buffer *out);
/* All of a row's operands, with their texts. */
struct text box_row_operands(const struct box_shape *shape, const char *operands);

#endif
