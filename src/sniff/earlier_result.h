/* Tells a result of tpjoin from other tables. Its facts may look like anything, even like a table
 * under another delimiter, but its header is its first line, every row is as wide as that, and its
 * last columns are always written in one way. */
#ifndef TPJOIN_SNIFF_EARLIER_RESULT_H
#define TPJOIN_SNIFF_EARLIER_RESULT_H

#include "sniff/layout.h"
#include "sniff/preview.h"

/* Of a preview whose first row is the header, on the input's first line. */
struct result_evidence result_weigh(const struct preview *preview, char delimiter);

/* Whether the input is like a result, or would be but for a title, a column or a row that someone
 * added. */
bool may_be_edited_result(const struct input_layout *layout);

/* In a result, decimal commas can only be those that its facts came with. */
bool format_is_of_facts(const struct input_layout *layout);

#endif
