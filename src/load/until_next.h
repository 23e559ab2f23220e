/* --until-next: each row ends where the next of its group starts. So the rows wait in their groups
 * between the file and the rest of shaping. */
#ifndef TPJOIN_LOAD_UNTIL_NEXT_H
#define TPJOIN_LOAD_UNTIL_NEXT_H

#include "load/row_loader.h"

/* Takes the rows of the loader's `batch` into the groups. */
bool until_next_hold(struct loader *loader);

/* The same for one row from an earlier stage, of whose member the number and the sum count. Fails
 * for a bad row. */
bool until_next_add(struct loader *loader, const struct csv_record *record,
                    const struct text *cells, struct group_member member);
/* For a row that was set aside there, and only ends the one before it. */
bool until_next_mark(struct loader *loader, const struct csv_record *record,
                     const struct text *cells, uint64_t number);

/* What the rule remembers of the group so far. It starts zeroed. */
struct succession {
    bool wanted; /* the facts of some row do not rule it out */
};
struct group_rule until_next_rule(struct succession *succession);

/* Loads the rows of the loader's `released`. */
bool until_next_release(struct loader *loader);

#endif
