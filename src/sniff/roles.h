/* Which columns hold the interval, the probability, the lineage and the id. */
#ifndef TPJOIN_SNIFF_ROLES_H
#define TPJOIN_SNIFF_ROLES_H

#include "base/input_options.h"
#include "base/schema.h"
#include "time/time.h"
#include "time/unit.h"

/* A column is NO_COLUMN if no column plays that role. */
struct roles {
    enum interval_form form;
    size_t first;  /* the start, the period or the instant */
    size_t second; /* the end or the duration */
    size_t prob, lineage, id;

    /* For `first` and `second`: */
    size_t clocks[2];                 /* the time of day, if that column has only the date */
    const struct time_unit *units[2]; /* as in --start=COL[UNIT], or NULL */
};

static inline bool roles_have_clocks(const struct roles *roles)
{
    return (roles->clocks[0] & roles->clocks[1]) != NO_COLUMN;
}

/* Takes the columns that options name, and detects the others; the interval may be left without its
 * columns. Of the schema it needs the label and the names. `line` is the header's. */
bool roles_assign(struct roles *roles, const struct schema *schema,
                  const struct input_options *options, uint64_t line, struct error *err);

bool roles_give_times(const struct roles *roles, size_t column);
/* Whether a column is left as a fact. The id is one. */
bool roles_leave(const struct roles *roles, size_t column);

#endif
