/* What to load and where to. */
#ifndef TPJOIN_LOAD_LOAD_H
#define TPJOIN_LOAD_LOAD_H

#include "base/relay.h"
#include "base/shard.h"
#include "load/load_result.h"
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

/* Sees each batch of the input once it is loaded, on the thread that did that. A record that
 * nothing depends on, as it is no row or --where rules it out, has lost its cells by then. */
struct batch_observer {
    bool (*observe)(void *context, unsigned thread, const struct csv_batch *batch,
                    uint64_t rows_before, struct error *err);
    void *context;
};

/* Gives batches, with their `numbers`, as input_take and scanner_finish would. */
struct batch_supply {
    bool (*take)(void *context, struct csv_batch *batch, struct error *err);
    bool (*finish)(void *context, struct csv_batch *batch, struct error *err);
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
    struct batch_observer batch_observer;
    struct batch_supply supply; /* if it is not zeroed, in place of the input's files */
    /* Groups may lack rows, so a fault that shows only once they are together is passed over. */
    bool partial_groups;
    struct sorter *sorter; /* an empty one, whose memory a sort into groups may share */
    struct stats *stats;   /* for that sort, and for the time under the lock */
    unsigned threads;
    size_t scratch; /* bytes for their copies of rows; some threads stop if rows are long */
    struct progress progress;
    uint64_t bytes_before, bytes_total; /* of all inputs, for the progress */
};

#endif
