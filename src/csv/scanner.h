/* Text to records of cells.
 *
 * Lines end in LF, CRLF or a lone CR. A record whose cells are all empty is left out. A quote
 * within an unquoted cell is an ordinary character. A cell that starts with a quote and is not
 * well-formed is broken, except with tabs as delimiters, where it too is taken as it stands (and so
 * are two stray quotes that only seem to pair: see boundary.c). */
#ifndef TPJOIN_CSV_SCANNER_H
#define TPJOIN_CSV_SCANNER_H

#include "csv/batch.h"
#include "csv/dialect.h"
#include "csv/source.h"

enum { ROW_SIZE_LIMIT = 16 << 20 };

struct scanner;

/* Scans a source, which must outlive the scanner. */
struct scanner *scanner_new(struct source *source, struct dialect dialect, struct error *err);
/* Scans text in memory, which must outlive the scanner. Unless it is `whole`, the record that its
 * end cuts is left out. `label` names it in messages. */
struct scanner *scanner_new_text(struct text text, bool whole, const char *label,
                                 struct dialect dialect, struct error *err);
void scanner_free(struct scanner *scanner);

/* Before the first batch: the text starts on this line. The dialect's lines_before count from 1 all
 * the same. */
void scanner_start_on(struct scanner *scanner, uint64_t line);

/* The cells of the last sound record so far, which bear on the quotes of the next. */
size_t scanner_width(const struct scanner *scanner);

/* The first line so far whose quote could be a stray, and could as well open a cell that holds the
 * next rows; or 0. */
uint64_t scanner_ambiguous_line(const struct scanner *scanner);

/* For tests: what takes the plain records (as the variable TPJOIN_SCANNER=portable|libcsv says
 * otherwise), and the most text in a batch, from 1 to BATCH_TEXT_SIZE. Neither changes a record. */
enum scan_method { SCAN_FASTEST, SCAN_PORTABLE, SCAN_LIBCSV };
void scanner_tune(struct scanner *scanner, enum scan_method method, size_t batch_text_size);

/* Fills the batch; it has no record only at the end. One thread at a time. Failures (I/O, decoding,
 * a limit) name their place, and come after all the records before that place. */
bool scanner_next(struct scanner *scanner, struct csv_batch *batch, struct error *err);

/* The same in two halves, of which only the first is for one thread at a time. After it the batch
 * has its count and its `longest`, but perhaps not its records. The second may be repeated. */
bool scanner_take(struct scanner *scanner, struct csv_batch *batch, struct error *err);
void scanner_finish(struct csv_batch *batch);

#endif
