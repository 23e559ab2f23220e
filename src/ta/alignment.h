/* A join by Temporal Alignment (TA), the method that the paper compares its own (NJ) with. */
#ifndef TPJOIN_TA_ALIGNMENT_H
#define TPJOIN_TA_ALIGNMENT_H

#include "driver/pipeline.h"
#include "sort/sorter.h"

/* As pipeline_run, on one thread and for tables in memory. `sort` is for each adjusted relation. */
bool alignment_run(const struct pipeline *pipeline, const struct sort_options *sort,
                   struct window_counts *counts, struct error *err);

#endif
