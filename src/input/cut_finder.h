/* Guesses where to cut an input into shares of about equal bytes. It reads only near the cut, and
 * the two shares that meet there guess alike. */
#ifndef TPJOIN_INPUT_CUT_FINDER_H
#define TPJOIN_INPUT_CUT_FINDER_H

#include "input/share.h"
#include "sniff/layout.h"

/* The cut before share `index` of `count`; before share `count`, that is the input's end. A file
 * whose start is at fault is not cut, and is left for its share to report. */
bool cut_find(const struct file_list *files, const struct input_layout *layout, uint32_t index,
              uint32_t count, struct cut *out, struct error *err);

#endif
