/* Text to records of cells.
 *
 * Lines end in LF, CRLF or a lone CR. A record whose cells are all empty is left out. A quote
 * within an unquoted cell is an ordinary character. A cell that starts with a quote and is not
 * well-formed is broken, except with tabs as delimiters, where it too is taken as it stands (and so
 * are two stray quotes that only seem to pair: see extent.c). */
#ifndef TPJOIN_CSV_SCANNER_H
#define TPJOIN_CSV_SCANNER_H

#include "csv/source.h"

enum { ROW_SIZE_LIMIT = 16 << 20, COLUMN_LIMIT = 32768 };

struct dialect {
    char delimiter;
    bool trim; /* drop spaces and tabs around unquoted cells */
};

struct csv_record {
    struct text raw; /* as in the text, without its line end */
    uint64_t line;   /* the physical line on which it starts, from 1 */
    uint32_t first;  /* its cells are cells[first] to cells[first + count - 1] */
    uint32_t count;
    bool broken; /* its quoting is: it has no cells, and ends where its first line does */
};

/* Some records in order. It owns all that they point to, so that one thread may use it while
 * another scans on. A zeroed batch is empty; filling one again reuses its memory, which stays
 * under 1 MiB but for a single long record. Cells are padded. */
struct csv_batch {
    struct csv_record *records;
    size_t count;
    struct text *cells;
    struct csv_batch_store *store; /* the scanner's own */
};

void csv_batch_free(struct csv_batch *batch);

struct scanner;

/* Scans a source, which must outlive the scanner. */
struct scanner *scanner_new(struct source *source, struct dialect dialect, struct error *err);
/* Scans text in memory, which must outlive the scanner. Unless it is `whole`, the record that its
 * end cuts is left out. `label` names it in messages. */
struct scanner *scanner_new_text(struct text text, bool whole, const char *label,
                                 struct dialect dialect, struct error *err);
void scanner_free(struct scanner *scanner);

/* Makes the scanner pass over the first `lines` physical lines, whatever their quotes. Call it
 * before scanner_next. */
void scanner_skip_lines(struct scanner *scanner, uint64_t lines);

/* Whether an input's writer quotes its cells as we do. We also put the times last. */
enum quoting { QUOTING_UNKNOWN, QUOTING_LIKELY, QUOTING_SURE };

/* What the header tells about the rows. In TSV it helps to tell quoted cells from stray quotes. */
struct expected_rows {
    size_t width;          /* or 0, for that of the last skipped line */
    uint64_t time_columns; /* column N is bit N % 64; a row has a time in one of them. Or 0 */
    enum quoting quoting;
};

/* Call it before scanner_next. */
void scanner_expect(struct scanner *scanner, struct expected_rows rows);

/* The first line so far whose quote could be a stray, and could as well open a cell that holds the
 * next rows; or 0. */
uint64_t scanner_ambiguous_line(const struct scanner *scanner);

/* For tests: what takes the plain records (as the variable TPJOIN_SCANNER=portable|libcsv says
 * otherwise), and the most text in a batch, from 1 to BATCH_TEXT_SIZE. Neither changes a record. */
enum scan_method { SCAN_FASTEST, SCAN_PORTABLE, SCAN_LIBCSV };
enum { BATCH_TEXT_SIZE = 128 << 10 };
void scanner_tune(struct scanner *scanner, enum scan_method method, size_t batch_text_size);

/* Fills the batch; it has no record only at the end. One thread at a time. Failures (I/O, decoding,
 * a limit) name their place, and come after all the records before that place. */
bool scanner_next(struct scanner *scanner, struct csv_batch *batch, struct error *err);

#endif
