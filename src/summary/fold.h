/* Folds segments, which come in the order of the result, into lines.
 *
 * It holds one line, and releases it when the next cannot be a part of it. Folding two lines gives
 * what folding all their segments would, to the bit, so it does not matter where tasks are cut. */
#ifndef TPJOIN_SUMMARY_FOLD_H
#define TPJOIN_SUMMARY_FOLD_H

#include "summary/line_printer.h"

struct fold {
    struct line_printer *printer;
    void (*release)(void *context, const struct summary_line *line);
    void *context;
    bool holds;
    struct summary_line line;
    struct buffer texts; /* the line's */
};

/* fold_free must follow, even after a failure. All failures go to the printer's error. */
bool fold_init(struct fold *fold, struct line_printer *printer,
               void (*release)(void *context, const struct summary_line *line), void *context);
void fold_free(struct fold *fold);

void fold_segment(struct fold *fold, const struct segment *segment);
void fold_line(struct fold *fold, const struct summary_line *line);
/* Releases the line, if there is one. */
void fold_flush(struct fold *fold);

#define OPEN_BOUND_ADVICE "--total would be infinite; cut the rows with --during=FROM,UNTIL"

#endif
