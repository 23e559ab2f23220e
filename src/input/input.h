/* One input as a relation: which line is the header, which column plays which role, and each
 * record's interval and probability. The calls, in order:
 *
 *   input_open     opens the file and reads nothing
 *   input_sniff    reads the sample, makes every guess and gives the warnings that follow from them
 *   input_next     the next batch of data rows; one thread at a time
 *   input_decode   one row of a batch; from any number of threads
 *   input_close
 */
#ifndef TPJOIN_INPUT_INPUT_H
#define TPJOIN_INPUT_INPUT_H

#include "base/chance.h"
#include "base/input_options.h"
#include "base/schema.h"
#include "csv/scanner.h"
#include "time/interval.h"

/* What the survey found. */
struct input_layout {
    struct schema schema; /* `relation` is --name, else the stem, and the caller may replace it */
    struct dialect dialect;
    size_t lineage_column; /* NO_COLUMN if there is none, and always with --id */
    size_t id_column;      /* NO_COLUMN unless --id names one */
    bool odd_suffix; /* the stem lacks a suffix that names no format, as that of data.train does */
    unsigned sample_kinds; /* the set of enum time_kind in the sample */
};

struct input_row {
    const struct text *cells; /* schema.width of them, padded */
    struct interval interval;
    struct chance chance;
    struct text chance_text; /* padded, for chance_respell; "1" without such a column */
    char chance_mark;
};

struct input;

/* Both arguments must outlive the input. */
struct input *input_open(const struct input_options *options, const struct warnings *warnings,
                         struct error *err);
void input_close(struct input *input);
const struct source *input_source(const struct input *input);

bool input_sniff(struct input *input, struct error *err);
const struct input_layout *input_layout(const struct input *input);
/* Appends every guess and role, as indented lines, for --explain. */
void input_explain(const struct input *input, struct buffer *out);

/* The batch holds data rows only, and none only at the end. */
bool input_next(struct input *input, struct csv_batch *batch, struct error *err);

/* Fails for a bad row, with the offending value and without a place. */
bool input_decode(const struct input *input, const struct csv_batch *batch,
                  const struct csv_record *record, struct input_row *row, struct error *err);

#endif
