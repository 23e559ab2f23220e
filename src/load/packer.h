/* Builds a row (sort/row.h) from its parts, in a sorter's bin. */
#ifndef TPJOIN_LOAD_PACKER_H
#define TPJOIN_LOAD_PACKER_H

#include "input/input.h"
#include "lineage/lineage.h"
#include "lineage/mass.h"
#include "sort/sorter.h"
#include "theta/theta_reader.h"

struct column_list {
    size_t *at; /* NO_COLUMN gives an empty cell */
    size_t count;
};

/* Which of an input's cells the output shows. */
struct packing {
    struct column_list facts;
    struct column_list stand_in; /* in place of R's facts; only if has_stand_in */
    bool has_stand_in;
    char delimiter; /* as in sort/facts.h */
};

struct row_parts {
    struct input_row input;
    struct lineage lineage;
    struct theta_row theta;
    uint64_t number;
    mass group_sum; /* only under --exclusive: of the p of its group */
};

bool pack_row(const struct packing *packing, const struct row_parts *parts, struct bin *bin,
              struct error *err);

#endif
