/* A delimiter is evidence of the decimal mark, and a folder has one guess of that for all its
 * files. So a file with another delimiter than the lead must have no number that it would read
 * otherwise alone. */
#ifndef TPJOIN_SNIFF_DECIMAL_MARKS_H
#define TPJOIN_SNIFF_DECIMAL_MARKS_H

#include "sniff/layout.h"

bool check_decimal_marks(const struct file_form *form, struct text sample, bool whole,
                         const struct input_layout *layout, struct error *err);

#endif
