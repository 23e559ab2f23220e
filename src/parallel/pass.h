/* Runs a pass over sorted tables on several threads, and delivers its lines in order. */
#ifndef TPJOIN_PARALLEL_PASS_H
#define TPJOIN_PARALLEL_PASS_H

#include "join/sweep.h"

/* Adds to the counts. */
bool pass_run(const struct pass *pass, struct window_counts *counts, struct error *err);

#endif
