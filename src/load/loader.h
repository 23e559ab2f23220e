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

bool load_input(const struct load *load, struct load_result *result, struct error *err);

#endif
