/* Large memory straight from the kernel. A page counts against the memory bound only once touched,
 * and goes back at once when freed. */
#ifndef TPJOIN_BASE_PAGES_H
#define TPJOIN_BASE_PAGES_H

#include "base/text.h"

struct pages {
    char *data;
    size_t size;
};

/* Zeroed and padded. */
bool pages_new(struct pages *pages, size_t size);
/* Gives back all but the first `size` bytes and their padding. */
void pages_shrink(struct pages *pages, size_t size);
/* Says that the contents are no longer needed, and that no pointer into them is. */
void pages_reuse(struct pages *pages);
/* Gives the memory back, but keeps its addresses. */
void pages_discard(struct pages *pages);
void pages_free(struct pages *pages);

#endif
