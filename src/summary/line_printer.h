/* Hands a summary's lines to an encoder. */
#ifndef TPJOIN_SUMMARY_LINE_PRINTER_H
#define TPJOIN_SUMMARY_LINE_PRINTER_H

#include "output/encoder.h"
#include "summary/digest.h"
#include "summary/segment.h"

/* A row of the result. All is only lent, and its texts are padded. */
struct summary_line {
    struct text key, facts;
    decimal ts, te; /* of totals: the bucket */
    struct chance chance;
    struct text figures; /* as in struct result_row; empty for totals */
    struct exact_sum
        *totals; /* only of those: the length, the expected one, and one for each sum */
    struct concatenation lineage; /* only if the result shows it */
};

enum { TOTAL_LENGTH, TOTAL_EXPECTED_LENGTH, TOTAL_OF_SUMS };

static inline size_t total_count(const struct summary *summary)
{
    return summary->totals ? TOTAL_OF_SUMS + summary->sum_count : 0;
}

struct line_printer {
    const struct digest *digest;
    struct row_consumer *encoder;
    struct buffer figures;
    struct error *err;
};

/* line_printer_close must follow, even after a failure. */
bool line_printer_open(struct line_printer *printer, const struct digest *digest,
                       struct task_output *output);
void line_printer_close(struct line_printer *printer, struct window_counts *sum);

/* The line of one segment. It lasts until the printer's next call. */
struct summary_line line_of(struct line_printer *printer, const struct segment *segment);
void line_print(struct line_printer *printer, const struct summary_line *line);

#endif
