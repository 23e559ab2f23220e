/* A file, pipe or standard input as a stream of UTF-8: inflated, decoded and without its BOM. */
#ifndef TPJOIN_CSV_SOURCE_H
#define TPJOIN_CSV_SOURCE_H

#include "base/buffer.h"
#include "csv/decoder.h"

enum { SAMPLE_SIZE = 1 << 20 };

struct source;

/* Opens `path` ("-" is standard input) without reading it or waiting for a FIFO's writer.
 * `encoding` is --encoding or NULL. All three arguments must outlive the source. */
struct source *source_open(const char *path, const char *encoding, const struct warnings *warnings,
                           struct error *err);
void source_close(struct source *source);

/* The name in messages: the path, made safe to print, or "standard input". */
const char *source_label(const struct source *source);
/* The file's bytes consumed so far, to set against its size. */
uint64_t source_consumed(const struct source *source);

/* The first SAMPLE_SIZE bytes of text, or all of it (*whole). It is padded, lasts until the first
 * source_read and is not consumed. Call this once, before reading. */
bool source_sample(struct source *source, struct text *sample, bool *whole, struct error *err);

/* Up to `size` bytes; *got is 0 only at the end. A failure's message has the label but no line. */
bool source_read(struct source *source, char *to, size_t size, size_t *got, struct error *err);
/* Such a failure may lie far back, and only the reader counts lines. So it shows the source, which
 * may be NULL, all the text that it has read, with the line on which each piece starts. */
void source_note_lines(struct source *source, struct text text, uint64_t line);
/* Puts the line into the message of such a failure. source_sample does so itself. */
void source_place_error(const struct source *source, uint64_t line, struct error *err);

/* After source_sample: whether a line can be found by its bytes, and read without those before it.
 */
bool source_can_seek(const struct source *source);

/* Reads on from the line at the offset `begin` to the file's end, as decoder_restart says. `end` is
 * another line's offset, or 0. */
bool source_seek(struct source *source, uint64_t begin, uint64_t end, enum decoding known,
                 struct error *err);

/* False until it has read up to `end`. Then *lines is the number of those between the two. */
bool source_reached_end(const struct source *source, uint64_t *lines);

/* What the text so far has shown. *mixed says that it has both stray bytes and UTF-8, so that only
 * all of it can tell what it is. This also gives the warning that the file's end would. */
enum decoding source_decoding(struct source *source, bool *mixed);

/* Appends compression and encoding in words, on one line without its newline, for --explain. */
void source_explain(const struct source *source, struct buffer *out);

#endif
