/* A file that appears whole or not at all, or standard output. */
#ifndef TPJOIN_FILE_OUTFILE_H
#define TPJOIN_FILE_OUTFILE_H

#include "base/relay.h"

struct outfile;

/* NULL or "-" is standard output. A name that ends in .gz compresses. Nothing at `path` changes
 * before outfile_commit, unless it is a descriptor, a device or a FIFO. `path` must outlive the
 * file. */
struct outfile *outfile_open(const char *path, struct error *err);
/* One thread at a time. What is stored does not depend on how the bytes are split among calls. */
bool outfile_write(struct outfile *file, struct text bytes, struct error *err);
/* Does what earlier writes have left to do, if anything. Any threads may call it at once, also
 * during a write, and none has to. */
void outfile_help(struct outfile *file);
/* Writes a buffer and empties it, or reports that it has failed. */
bool outfile_drain(struct outfile *file, struct buffer *bytes, struct error *err);
struct outlet outfile_outlet(struct outfile *file);
bool outfile_commit(struct outfile *file, struct error *err);
/* Discards the file unless it was committed. */
void outfile_close(struct outfile *file);

/* Writes a buffer as all of standard output, and frees it. */
bool outfile_print(struct buffer *text, struct error *err);

#endif
