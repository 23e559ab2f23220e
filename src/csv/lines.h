/* Physical lines, which end in LF, CRLF or a lone CR. */
#ifndef TPJOIN_CSV_LINES_H
#define TPJOIN_CSV_LINES_H

#include "base/text.h"

static inline bool is_line_end(char c)
{
    return c == '\n' || c == '\r';
}

static inline uint64_t count_line_ends(struct text text)
{
    uint64_t count = 0;
    const char *end = text.ptr + text.len;
    for (const char *at = text.ptr; at < end && (at = memchr(at, '\n', (size_t)(end - at))); at++)
        count++;
    for (const char *at = text.ptr; at < end && (at = memchr(at, '\r', (size_t)(end - at))); at++)
        count += at + 1 == end || at[1] != '\n';
    return count;
}

#endif
