/* The file of --rejects: bad rows as CSV. */
#ifndef TPJOIN_DRIVER_REJECTS_H
#define TPJOIN_DRIVER_REJECTS_H

#include "file/outfile.h"
#include "load/loader.h"

/* Opens the file and writes its header. The caller commits and closes it. */
struct outfile *rejects_open(const char *path, struct error *err);
/* With a NULL file, the first bad row ends the run. */
struct bad_rows rejects_of(struct outfile *file);

#endif
