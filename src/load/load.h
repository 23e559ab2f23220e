/* What to load and where to, and what came of it. */
#ifndef TPJOIN_LOAD_LOAD_H
#define TPJOIN_LOAD_LOAD_H

#include "base/relay.h"
#include "base/shard.h"
#include "load/naming.h"
#include "load/packer.h"

/* What becomes of bad rows. With no `describe`, the first one ends the run. */
struct bad_rows {
    void (*describe)(struct buffer *out, const char *label, const struct csv_record *record,
                     const char *reason);
    struct outlet outlet;
    /* A group whose p add up to too much is a line there, and does not end the run. */
    bool lists_groups;
};

/* Sees every good row that shaping leaves, those that never hold too, on the thread that reads it.
 * An instant has ts = te. */
struct row_observer {
    bool (*observe)(void *context, unsigned thread, const struct row_parts *parts,
                    struct error *err);
    void *context;
};

struct load {
    struct input *input;
    enum side side;
    struct theta *theta;
    const struct naming *naming;
    /* Or NULL: the other input's, if it is made up or lossy. Its variables in this input's lineage
     * are then an error, or noted in the result. */
    const struct naming *rival;
    const struct input *twin; /* or NULL: the same file, whose bad rows have been described */
    struct packing packing;
    enum notation notation;
    double epsilon;
    struct shard by_key, by_row;
    bool drop_null_keys; /* they match nothing, and this side's unmatched rows are not wanted */
    bool number_by_line;
    struct bad_rows bad_rows;
    struct row_observer observer;
    struct sorter *sorter; /* an empty one, whose memory a sort into groups may share */
    struct stats *stats;   /* for that sort, and for the time under the lock */
    unsigned threads;
    size_t scratch; /* bytes for their copies of rows; some threads stop if rows are long */
    struct progress progress;
    uint64_t bytes_before, bytes_total; /* of all inputs, for the progress */
};

struct load_result {
    struct input_counts counts;
    uint64_t overfull_groups; /* that were listed */
    uint64_t repeated;        /* the rejected rows that the twin has described */
    uint64_t empty_line;      /* of the first row with start = end */
    uint64_t open_line;  /* of the first row that holds, and has an open bound once shaped; or 0 */
    uint64_t rival_line; /* of the first row with a variable of the rival naming, or 0 */
    uint64_t letterless; /* bit N: a variable has the letterless_name_length N */
    struct time_range range; /* of the rows that hold, in all shards */
    unsigned time_kinds;
    unsigned written_kinds; /* of the rows that were to be shaped, before that */
    bool has_certain;

    uint64_t other_lines; /* that are no rows, and not among the counts */
};

#endif
