/* Reads one input into a sorter, on several threads.
 *
 * The threads take turns to read a batch and to count its rows and lines. Each then splits its own
 * batch into cells, decodes them, works out lineage and θ, and packs the rows into its bin. Bad
 * rows go through a relay, so they come out in the order of the file.
 *
 * Under --until-next there are two such rounds: from the file into groups, and from there on. */
#ifndef TPJOIN_LOAD_LOADER_H
#define TPJOIN_LOAD_LOADER_H

#include "load/load.h"
#include "load/stated_rows.h"

/* Loads what the input gives, which may be a share, and adds to `stated`. */
bool load_part(const struct load *load, struct load_result *result, struct stated_rows *stated,
               struct error *err);

/* Finds the faults that only all parts together show. */
bool load_check(const struct input *input, const struct stated_rows *stated, struct error *err);

/* Both. A supply has but a part of an input that has passed the check. */
bool load_input(const struct load *load, struct load_result *result, struct error *err);

#endif
