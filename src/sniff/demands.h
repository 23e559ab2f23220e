/* What shaping, conditions and summaries ask of an input's times, as far as the command line's text
 * tells. The rules need it before those options can be read, since that takes settled times. */
#ifndef TPJOIN_SNIFF_DEMANDS_H
#define TPJOIN_SNIFF_DEMANDS_H

#include "sniff/layout.h"
#include "theta/time_use.h"

struct demands {
    struct time_use use;
    /* The first of --pad, --merge, --total and --every whose unit makes a difference, or NULL. */
    const char *unit_option, *unit_value;
};

/* `other` is NULL if there is one input. Text that does not parse demands nothing. */
bool demands_find(struct demands *out, const struct input_layout *layout,
                  const struct input_layout *other, enum side side, struct error *err);

#endif
