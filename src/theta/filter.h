/* The condition of --where: θ's language on the rows of one input, with ts, te and p. */
#ifndef TPJOIN_THETA_FILTER_H
#define TPJOIN_THETA_FILTER_H

#include "theta/theta_reader.h"

struct filter;

/* Compiles expressions that must all hold. The schema's facts and timescale must be settled. Faults
 * are usage errors. The arguments must outlive the result. */
struct filter *filter_compile(struct text_list where, const struct schema *schema, enum side side,
                              struct error *err);
void filter_free(struct filter *filter);

/* Whether it uses ts, te or p. If not, filter_keeps needs only a row's cells and line. */
bool filter_needs_values(const struct filter *filter);
/* Whether it depends on a fact. */
bool filter_reads(const struct filter *filter, size_t column);
/* Appends the condition for --explain, on one line, with no label and no newline. */
void filter_explain(const struct filter *filter, struct buffer *out);
/* After every reader has finished: as theta_check_types. */
bool filter_check_types(const struct filter *filter, struct error *err);
struct profile *filter_profile(struct filter *filter);

/* One thread's scratch memory, and what it has seen. */
struct filter_reader *filter_reader_new(const struct filter *filter, struct error *err);
/* Frees the reader, after adding what it saw to the filter, unless that is NULL. One thread at a
 * time. */
void filter_reader_finish(struct filter *filter, struct filter_reader *reader);

/* Whether the facts rule a row out, whatever its times and p are. If they do, the row is done with.
 * If not, nothing is noted, and filter_keeps decides and reports any fault. The cells are padded.
 */
bool filter_rules_out(struct filter_reader *reader, const struct text *cells, uint64_t line);
/* The full verdict, with or without filter_rules_out before it. A cell that cannot be read makes no
 * bad row if the rest rules the row out. A bad row is an ERROR_INPUT without a place. */
bool filter_keeps(struct filter_reader *reader, const struct row_values *row, bool *keep,
                  struct error *err);

#endif
