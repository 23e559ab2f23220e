/* What is to be made of a projection's groups.
 *
 *   sorted rows -> tally.c or episode.c -> segments -> fold.c -> lines -> line_printer.c
 *
 * A segment is a stretch of a group's time with its p and its sums: the time between two
 * boundaries, or an episode. A line is a row of the result: the touching segments that print alike,
 * or the totals of a group in a bucket. seam.c mends the lines that the cuts between tasks part. */
#ifndef TPJOIN_SUMMARY_SUMMARY_H
#define TPJOIN_SUMMARY_SUMMARY_H

#include "time/bucket.h"
#include "time/measure.h"

/* NULL, 0 and false mean that the option is not given, and "" that it has no value. */
struct summary_options {
    const char *gap; /* --merge */
    bool count;
    struct text_list sums;
    unsigned at_least;
    const char *total_unit, *every;
};

static inline bool summary_is_asked(const struct summary_options *options)
{
    return options->gap || options->count || options->sums.count || options->at_least ||
           options->total_unit;
}

struct summary {
    const struct timescale *scale;
    bool merges;
    struct length gap;
    bool counts;
    size_t sum_count; /* a segment has this many sums: the count if it is wanted, then each --sum */
    size_t least;
    bool has_lineage; /* its rows would have one, but for --lineage=none */
    bool totals;
    struct measure measure;
    bool has_buckets;
    struct buckets buckets;
};

/* Faults are usage errors. The scale must outlive the summary. */
bool summary_compile(struct summary *summary, const struct summary_options *options,
                     const struct timescale *scale, struct error *err);
/* The set of roles that the result has. */
unsigned summary_roles(const struct summary *summary);
/* Appends a line for each step, for --explain. */
void summary_explain(const struct summary *summary, const struct summary_options *options,
                     struct buffer *out);

#endif
