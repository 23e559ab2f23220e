/* What becomes of a record that cannot be loaded. */
#ifndef TPJOIN_LOAD_BAD_ROW_H
#define TPJOIN_LOAD_BAD_ROW_H

#include "load/loader_state.h"

/* Whether a record of the loader's batch is a comment or the like; it is then noted. */
bool skip_other_line(struct loader *loader, const struct csv_record *record);

/* The same for one whose cells fit, and that has not failed yet. Such a line gives itself away by
 * its times, but under --always and --where they may never be read. */
bool skip_line_early(struct loader *loader, const struct csv_record *record, struct input_row *row);

/* After the loader's error was filled: sets the row aside, or makes the error final. */
bool reject_row(struct loader *loader, const struct csv_batch *batch,
                const struct csv_record *record);
/* The same for a record of the loader's batch, which is skipped if it is no row. */
bool reject_line(struct loader *loader, const struct csv_record *record);

#endif
