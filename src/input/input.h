/* One input, a file or a folder, as a relation. The calls, in order:
 *
 *   input_open     lists its files, opens the first and reads nothing
 *   inputs_sniff   finds the layouts of a run's inputs (sniff/), warns of what is in doubt, and
 *                  compiles their shaping (shape/)
 *   input_take     the next batch of data rows, and their count; one thread at a time
 *   scanner_finish the records of that batch; from any number of threads
 *   input_decode   one row of a batch; from any number of threads
 *   input_close
 */
#ifndef TPJOIN_INPUT_INPUT_H
#define TPJOIN_INPUT_INPUT_H

#include "input/decode.h"
#include "input/share.h"
#include "shape/shaping.h"
#include "sniff/rules.h"

struct input;

/* Both arguments must outlive the input. */
struct input *input_open(const struct input_options *options, const struct warnings *warnings,
                         struct error *err);
void input_close(struct input *input);
const struct file_list *input_files(const struct input *input);

/* The bytes of those that have been read. */
uint64_t input_consumed(const struct input *input);

/* Of one input or two. Starts `run`, for the rules that come later. */
bool inputs_sniff(struct input *const *inputs, size_t count, unsigned threads,
                  struct run_evidence *run, struct error *err);
/* For an input that meets no other and has no condition: that, and the rules that would need θ. */
bool input_sniff_alone(struct input *input, struct error *err);
const struct input_layout *input_layout(const struct input *input);
const struct shaping *input_shaping(const struct input *input);
/* Appends every guess and role, as indented lines, for --explain. Only before a row is taken. */
void input_explain(const struct input *input, struct buffer *out);

/* The batch holds data rows only, and none only at the end. */
bool input_take(struct input *input, struct csv_batch *batch, struct error *err);

/* From now on, input_take gives that share. It may be called again, for another. */
void input_restrict(struct input *input, const struct share *share);

/* After the share's last batch, or a failure. */
struct share_outcome input_outcome(struct input *input);

/* Gives the warnings of a share that was read elsewhere, unless an earlier one has had them. */
void input_warn_of(struct input *input, const struct share_outcome *outcome, uint64_t first_line);

/* Fails for a bad row, with the offending value and without a place, and for a line that is no row,
 * which line_kind_of then tells. */
bool input_decode(const struct input *input, const struct csv_batch *batch,
                  const struct csv_record *record, struct input_row *row, struct error *err);

#endif
