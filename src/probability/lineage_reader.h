/* The lineage of one input row: read from its cell, or made from a variable's name. */
#ifndef TPJOIN_PROBABILITY_LINEAGE_READER_H
#define TPJOIN_PROBABILITY_LINEAGE_READER_H

#include "lineage/lineage.h"

/* One thread's scratch memory. `epsilon` is --approx, or 0. */
struct lineage_reader;
struct lineage_reader *lineage_reader_new(enum notation notation, double epsilon,
                                          struct error *err);
void lineage_reader_free(struct lineage_reader *reader);

/* Reads a padded cell in any notation. A faulty one is an ERROR_INPUT with the position in the cell
 * and no place. A formula past the work budget is an ERROR_SYSTEM. */
bool lineage_read(struct lineage_reader *reader, struct text cell, const struct row_chance *row,
                  struct lineage *out, struct error *err);

/* The variable with this padded name, which may hold any character. */
bool lineage_name(struct lineage_reader *reader, struct text name, const struct row_chance *row,
                  struct lineage *out, struct error *err);
/* The same for an alternative of the group with this name. */
bool lineage_alternative(struct lineage_reader *reader, struct text name, struct text tag,
                         const struct row_chance *row, struct lineage *out, struct error *err);

#endif
