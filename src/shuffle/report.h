/* What a map task tells the audit of a share: all that a single run would have learnt from loading
 * it. After the partitions, the trailer of its file has a struct map_report, the struct file_rows
 * of each of its files, and the profiles of θ and of --where. */
#ifndef TPJOIN_SHUFFLE_REPORT_H
#define TPJOIN_SHUFFLE_REPORT_H

#include "load/loader.h"
#include "shuffle/exchange.h"
#include "shuffle/partitioner.h"

struct map_report {
    struct share share;
    bool failed; /* then the rest is incomplete */
    struct share_outcome outcome;
    struct load_result result;
};

void report_write(const struct map_report *report, const struct stated_rows *stated,
                  const struct plan *plan, enum side side, struct buffer *out);

/* One that has been read back. A zeroed one is empty, and its owner frees the trailer. */
struct saved_report {
    struct buffer trailer;
    struct map_report report;
    struct text rest;
};

bool report_read(struct saved_report *saved, const struct exchange *exchange,
                 const struct sealed_name *name, struct error *err);

struct partition report_partition(const struct saved_report *saved, uint32_t shard);

/* Adds it to the sums of its input and to the plan's profiles, as if the share had been loaded
 * here, and gives its warnings. */
void report_merge(const struct saved_report *saved, uint64_t first_line, const struct plan *plan,
                  enum side side, struct load_result *sum, struct stated_rows *stated);

#endif
