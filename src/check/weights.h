/* A check's search for variables with two probabilities, and for alternatives that add up to more
 * than 1. Each weight of a variable, in any of the files, is a row of one sort by name. */
#ifndef TPJOIN_CHECK_WEIGHTS_H
#define TPJOIN_CHECK_WEIGHTS_H

#include "base/schema.h"
#include "check/findings.h"
#include "lineage/lineage.h"

/* The input that a weight comes from. */
struct weight_source {
    const struct schema *schema;
    uint32_t index;
    bool apart; /* its variables are none of another file's, whatever their names */
};

bool weights_add(struct bin *bin, const struct weight_source *source, const struct lineage *lineage,
                 uint64_t line, struct error *err);
bool weights_compare(struct findings *findings, struct sorter *weights);

#endif
