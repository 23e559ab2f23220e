/* The external sort: rows in, from several threads, and a table out.
 *
 * Each thread fills a bin of its own, so adding takes no lock. A full bin is sorted and written to
 * the spill file as a run. If no bin ever fills, the rows are sorted in memory (ranges.h);
 * otherwise all become runs and are merged. The calls, in order:
 *
 *   sorter_new
 *   bin_reserve, bin_commit   for each row
 *   sorter_seal               after the last row
 *   sorters_sort              for all inputs together, to share the threads
 *   sorter_table
 *   sorter_free
 */
#ifndef TPJOIN_SORT_SORTER_H
#define TPJOIN_SORT_SORTER_H

#include "base/meter.h"
#include "sort/table.h"

struct sort_options {
    struct spill *spill;
    size_t memory;
    unsigned threads;
};

struct sorter;
struct bin;

struct sorter *sorter_new(const struct sort_options *options, struct error *err);
void sorter_free(struct sorter *sorter);
const struct sort_options *sorter_options(const struct sorter *sorter);
/* Before the first row: makes do with less memory than it was given. */
void sorter_limit(struct sorter *sorter, size_t memory);
struct bin *sorter_bin(struct sorter *sorter, unsigned thread);

/* Padded room for a row of at most `size` bytes. bin_commit must add the row built there. */
struct row *bin_reserve(struct bin *bin, size_t size, struct error *err);
void bin_commit(struct bin *bin, const struct row *row);
/* Spills a bin that is nearly full, at a moment when no other thread waits for this one. */
bool bin_rest(struct bin *bin, struct error *err);

/* Spills the rows unless they all are in memory and need at most `may_keep` bytes there. */
bool sorter_seal(struct sorter *sorter, size_t may_keep, struct error *err);
/* What a sealed sorter needs from now on. */
size_t sorter_memory(const struct sorter *sorter);
size_t sorter_longest_row(const struct sorter *sorter);

/* Sorts up to SIDES sealed sorters, with `memory` for merging, and adds to the stats. */
bool sorters_sort(struct sorter *const *sorters, size_t count, size_t memory,
                  const struct progress *progress, struct stats *stats, struct error *err);
/* It belongs to the sorter. */
struct table *sorter_table(struct sorter *sorter);

#endif
