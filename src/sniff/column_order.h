/* Matches the columns of a folder's file to those of its lead, by name. */
#ifndef TPJOIN_SNIFF_COLUMN_ORDER_H
#define TPJOIN_SNIFF_COLUMN_ORDER_H

#include "sniff/layout.h"

/* Sets the form's widths and order. `own` has the file's names. A name that occurs twice is matched
 * in order, and one that differs in letter case alone only if nothing else fits. */
bool column_order_find(struct file_form *form, const struct input_layout *own,
                       const struct input_layout *lead, struct error *err);

#endif
