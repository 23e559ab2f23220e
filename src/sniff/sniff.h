/* Sniffing finds an input's layout from its first MiB, the sample, wherever no option gives it:
 *
 *   preview   the first rows under each delimiter, from which come the delimiter and the header
 *   columns   the header's names, and their roles by the vocabulary
 *   profile   what the data rows show
 *   rules     what follows from that
 */
#ifndef TPJOIN_SNIFF_SNIFF_H
#define TPJOIN_SNIFF_SNIFF_H

#include "sniff/layout.h"

/* Fills a layout that has its options and label; free it even if this fails. Returns a scanner of
 * the source's data rows, which the caller frees. */
struct scanner *sniff(struct input_layout *layout, struct source *source,
                      const struct warnings *warnings, struct error *err);

#endif
