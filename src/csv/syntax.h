/* A dialect as both the fast and the general way of scanning use it, and their shared position. */
#ifndef TPJOIN_CSV_SYNTAX_H
#define TPJOIN_CSV_SYNTAX_H

#include "csv/scanner.h"

#include <limits.h>

struct syntax {
    char delimiter;
    bool trim;
    struct expected_rows rows;
    bool blank[UCHAR_MAX + 1]; /* the bytes that are trimmed; never the delimiter */
};

static inline void syntax_init(struct syntax *syntax, struct dialect dialect)
{
    *syntax = (struct syntax){.delimiter = dialect.delimiter, .trim = dialect.trim};
    syntax->blank[' '] = syntax->blank['\t'] = dialect.trim;
    syntax->blank[(unsigned char)dialect.delimiter] = false;
}

static inline bool is_blank(const struct syntax *syntax, char c)
{
    return syntax->blank[(unsigned char)c];
}

/* What the text so far means for the next record. */
struct place {
    uint64_t line;        /* on which it starts */
    size_t width;         /* the cells of the record before it, or 0 */
    uint64_t doomed_line; /* a quoted cell that is open at the end of an earlier line is broken */
};

#endif
