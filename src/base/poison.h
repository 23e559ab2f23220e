/* Makes a pointer that is kept too long fail loudly in the builds with AddressSanitizer.
 *
 * Rows and cells are lent from memory that is used again: a cursor's window, a batch, a buffer. A
 * stale pointer into it reads valid bytes of another row, which no sanitizer sees and which small
 * inputs rarely show. So in those builds memory is not used again. As soon as a loan ends, it is
 * freed or moved, and the sanitizer poisons the old place. */
#ifndef TPJOIN_BASE_POISON_H
#define TPJOIN_BASE_POISON_H

#include <stdlib.h>

#ifdef __SANITIZE_ADDRESS__
#define POISONING 1
#elif defined __has_feature
#define POISONING __has_feature(address_sanitizer)
#else
#define POISONING 0
#endif

/* Only if POISONING: the first `size` bytes of a malloc'd block at a new address, or NULL with the
 * block untouched. The sanitizer moves whatever it resizes. This is not realloc, whose calls the
 * tests of failed allocations count. */
static inline void *poison_move(void *block, size_t size)
{
    return reallocarray(block, 1, size);
}

#endif
