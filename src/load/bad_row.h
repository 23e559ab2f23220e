/* What becomes of a record that cannot be loaded. */
#ifndef TPJOIN_LOAD_BAD_ROW_H
#define TPJOIN_LOAD_BAD_ROW_H

#include "load/worker.h"

/* Whether a record of the loader's batch is no row, but a comment or the like. It is then noted. */
bool skip_other_line(struct loader *loader, const struct csv_record *record);

/* After the loader's error was filled: sets the row aside, or makes the error final. */
bool reject_row(struct loader *loader, const struct csv_batch *batch,
                const struct csv_record *record);
/* The same for a record of the loader's batch, which is skipped if it is no row. */
bool reject_line(struct loader *loader, const struct csv_record *record);

#endif
