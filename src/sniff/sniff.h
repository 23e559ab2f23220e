/* Sniffing finds an input's layout from its first MiB, the sample, wherever no option gives it:
 *
 *   preview   the first rows under each delimiter, from which come the delimiter and the header
 *   columns   the header's names, and their roles by the vocabulary
 *   evidence  what the data rows show
 *   rules     what follows from that, and from the other input: rules.c lists them
 */
#ifndef TPJOIN_SNIFF_SNIFF_H
#define TPJOIN_SNIFF_SNIFF_H

#include "sniff/layout.h"

/* All but the rules, which need every input of the run. The layout has its options, warnings, label
 * and sample. It consumes nothing, so the dialect tells a scanner to skip to the first data row. */
bool sniff(struct input_layout *layout, struct source *source, struct error *err);

/* Only the dialect and the names, under that delimiter unless it is 0. Leaves `first_line` 0 if the
 * sample has no row. */
bool sniff_names(struct input_layout *layout, char delimiter, struct error *err);

/* Gathers the evidence anew, for a layout whose sample has grown. */
bool sniff_again(struct input_layout *layout, struct error *err);

#endif
