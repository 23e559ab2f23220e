/* For a z_stream, so that the tests of failed allocations reach zlib's too. */
#ifndef TPJOIN_CSV_ZLIB_MEMORY_H
#define TPJOIN_CSV_ZLIB_MEMORY_H

#include <stdlib.h>

static inline void *zlib_allocate(void *context, unsigned count, unsigned size)
{
    (void)context;
    return calloc(count, size);
}

static inline void zlib_free(void *context, void *memory)
{
    (void)context;
    free(memory);
}

#endif
