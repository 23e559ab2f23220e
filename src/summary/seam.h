/* Mends the lines that the cuts between tasks have parted.
 *
 * A task's first line may belong to the task before, and its last to the one after. So a thread
 * encodes only the lines between those two, and sends the two as they are. The seam gets all in
 * order, folds the loose lines once more, and encodes them itself. */
#ifndef TPJOIN_SUMMARY_SEAM_H
#define TPJOIN_SUMMARY_SEAM_H

#include "summary/fold.h"

/* A fold whose lines are encoded into a buffer. */
struct line_writer {
    struct task_output encoded;
    struct line_printer printer;
    struct fold fold;
};

/* ---- One thread's end of a summary. Its failures go to the output's error. */

struct segment_sink {
    const struct digest *digest;
    struct task_output *output;
    struct line_writer writer;
    bool at_edge; /* the next line to be released may be only a part of one */
    uint64_t segments;
};

/* It must stay at its address. segment_sink_close must follow, even after a failure. */
bool segment_sink_open(struct segment_sink *sink, const struct digest *digest,
                       struct task_output *output);
void segment_sink_close(struct segment_sink *sink, struct window_counts *sum);
/* Drops the segment if it is too unlikely. */
void segment_sink_add(struct segment_sink *sink, const struct segment *segment);
void segment_sink_end_task(struct segment_sink *sink);

/* ---- What takes all threads' bytes. */

struct seam {
    struct outlet next;
    struct line_writer writer;
    struct exact_sum *totals; /* of a loose line */
    struct error err;
};

/* It must stay at its address. seam_close must follow, even after a failure. */
bool seam_open(struct seam *seam, const struct digest *digest, struct outlet next,
               struct error *err);
void seam_close(struct seam *seam, struct window_counts *sum);
/* It fits a struct outlet. */
bool seam_write(void *seam, struct text bytes, struct error *err);
/* Writes the last line. With `always_a_line`, totals of no group and no rows are one of zeros. */
bool seam_end(struct seam *seam, bool always_a_line, struct error *err);

#endif
