/* The one temporary file that holds every run. It has no name, so it vanishes with the process
 * however that ends, and it is made only when first needed. Any thread may use it. */
#ifndef TPJOIN_SORT_SPILL_H
#define TPJOIN_SORT_SPILL_H

#include "base/error.h"

#include <pthread.h>

struct spill {
    const char *directory;
    pthread_mutex_t lock;
    int fd;
    uint64_t size; /* all that was ever reserved */
};

struct extent {
    uint64_t begin, end;
};

void spill_init(struct spill *spill, const char *directory);
void spill_close(struct spill *spill);

bool spill_reserve(struct spill *spill, uint64_t size, struct extent *out, struct error *err);
/* Takes back the unused end of a reservation, if none has been made since. */
void spill_unreserve(struct spill *spill, struct extent unused);
/* Gives an extent's disk space back, where the file system can. */
void spill_release(const struct spill *spill, struct extent extent);

bool spill_write(const struct spill *spill, struct text bytes, uint64_t offset, struct error *err);
bool spill_read(const struct spill *spill, char *to, size_t size, uint64_t offset,
                struct error *err);

#endif
