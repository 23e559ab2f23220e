/* A regular file that is written out of sight and then takes its name in one step.
 * Messages say what is wrong and leave it to the caller to name the file. */
#ifndef TPJOIN_FILE_TEMPFILE_H
#define TPJOIN_FILE_TEMPFILE_H

#include "base/error.h"

enum tempfile_kind {
    TEMPFILE_NAMELESS, /* vanishes with the process, however that ends; named if that cannot be had
                        */
    TEMPFILE_NAMED,    /* a hidden file, removed on every fatal signal that can be caught */
};

struct tempfile;

/* `target` is a regular file or does not exist, and is no symbolic link. Whatever would stop
 * tempfile_publish and can be foreseen is an error here. */
struct tempfile *tempfile_open(const char *target, enum tempfile_kind kind, struct error *err);
/* The descriptor to write to. The temporary file owns it. */
int tempfile_fd(const struct tempfile *temp);
/* Call it after writing. It does not wait, and does nothing for a temporary file that will need no
 * sync. */
void tempfile_start_write_back(struct tempfile *temp);
/* A file that this replaces passes on its permissions, and stays until the temporary file is on the
 * disk. */
bool tempfile_publish(struct tempfile *temp, struct error *err);
/* Discards the temporary file unless it was published. */
void tempfile_close(struct tempfile *temp);

#endif
