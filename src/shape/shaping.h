/* What the options do to an input's rows once these are decoded, in the order in which it is done:
 *
 *   --exclusive   makes it an alternative; it needs the sum of its group (load/exclusive.h)
 *   --until-next  gives a row its end; it needs the rows of a group together (load/until_next.h)
 *   --where       keeps or drops it (theta/filter.h)
 *   --pad         moves its bounds
 *   --during      cuts it
 *
 * --always, --at and --keep-times only say what the columns are, and so belong to sniff/. An
 * instant has ts = te all through. */
#ifndef TPJOIN_SHAPE_SHAPING_H
#define TPJOIN_SHAPE_SHAPING_H

#include "shape/pad.h"
#include "sniff/layout.h"

struct shaping {
    size_t *exclusive_columns; /* or NULL */
    size_t exclusive_width;
    struct theta *group_key; /* of --until-next, as its SIDE_R; or NULL */
    size_t *group_columns;
    size_t group_width;
    bool pads, cuts;
    struct pad pad;
    struct interval during;
};

/* For a zeroed shaping, and a layout whose facts and timescale are settled. Sets the layout's
 * filter, and what it says of the shaped rows. shaping_free must follow, even after a failure. */
bool shaping_compile(struct shaping *shaping, struct input_layout *layout, enum side side,
                     struct error *err);
void shaping_free(struct shaping *shaping);
/* Whether a row depends on the others of a group. */
static inline bool shaping_has_groups(const struct shaping *shaping)
{
    return shaping->exclusive_columns || shaping->group_key;
}

/* Whether rows of which --until-next keeps just one are alternatives of each other. */
bool shaping_supersedes_alternatives(const struct shaping *shaping,
                                     const struct input_layout *layout);
/* Appends a line for each step, for --explain. */
void shaping_explain(const struct shaping *shaping, const struct input_layout *layout,
                     struct buffer *out);

/* --pad and --during. *left is false if they leave nothing. Fails for a bad row. */
bool shaping_move_bounds(const struct shaping *shaping, struct interval *interval, bool *left,
                         struct error *err);

#endif
