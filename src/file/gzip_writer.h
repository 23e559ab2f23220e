/* Compresses a stream to a descriptor, to the same bytes however the calls split it and whoever
 * helps. Failures leave errno. */
#ifndef TPJOIN_FILE_GZIP_WRITER_H
#define TPJOIN_FILE_GZIP_WRITER_H

#include "base/text.h"

struct gzip_writer;

/* NULL if memory is short. */
struct gzip_writer *gzip_writer_new(void);
/* One thread at a time. */
bool gzip_writer_write(struct gzip_writer *writer, int fd, struct text bytes);
/* Compresses what is waiting, which a later write would else do. Any threads may call it at once,
 * also during a write. */
void gzip_writer_help(struct gzip_writer *writer);
bool gzip_writer_finish(struct gzip_writer *writer, int fd);
void gzip_writer_free(struct gzip_writer *writer);

/* The path without its .gz, in any letter case, or all of it if it has none. */
struct text without_gzip_suffix(const char *path);

#endif
