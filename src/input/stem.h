/* The name that a relation has from its file or folder. */
#ifndef TPJOIN_INPUT_STEM_H
#define TPJOIN_INPUT_STEM_H

#include "base/buffer.h"

/* Appends it, with a NUL. *odd_suffix says that it lacks a suffix which names no format. A folder
 * loses only one that does, as in Spark's events.csv/. */
bool stem_find(const char *path, bool is_folder, struct buffer *out, bool *odd_suffix,
               struct error *err);

#endif
