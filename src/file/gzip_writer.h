/* Compresses a stream to a descriptor, to the same bytes however the calls split it.
 * Failures leave errno. */
#ifndef TPJOIN_FILE_GZIP_WRITER_H
#define TPJOIN_FILE_GZIP_WRITER_H

#include "base/text.h"

struct gzip_writer;

/* NULL if memory is short. */
struct gzip_writer *gzip_writer_new(void);
bool gzip_writer_write(struct gzip_writer *writer, int fd, struct text bytes);
bool gzip_writer_finish(struct gzip_writer *writer, int fd);
void gzip_writer_free(struct gzip_writer *writer);

/* The path without its .gz, in any letter case, or all of it if it has none. */
struct text without_gzip_suffix(const char *path);

#endif
