/* How a text is to be scanned, in the terms that the fast and the general way share. */
#ifndef TPJOIN_CSV_DIALECT_H
#define TPJOIN_CSV_DIALECT_H

#include "base/input_options.h"

#include <limits.h>

/* A result of ours has sound quoting, and its times last. */
enum likeness {
    UNLIKE_A_RESULT,
    LIKE_A_RESULT,   /* CSV or TSV that ends in ts,te,p, as other people's may too */
    SURELY_A_RESULT, /* our lineage column, or our totals, come before the times */
};

/* What sniffing tells about the rows. In TSV it helps to tell quoted cells from stray quotes. */
struct expected_rows {
    uint64_t lines_before; /* physical lines to skip, whatever their quotes */
    size_t width;          /* or 0, for that of the last skipped line */
    uint64_t time_columns; /* column N is bit N % 64; a row has a time in one of them. Or 0 */
    enum likeness likeness;
    bool barred;       /* the delimiter is a bar, and a rule stands below the header */
    bool framed;       /* and a bar starts each line */
    bool escapes;      /* and \| is a bar within a cell, as in Markdown */
    struct text ruler; /* under DELIMITER_BLANK: the dashes below the header, if there are any */
};

struct dialect {
    char delimiter;
    bool trim; /* drop spaces and tabs around unquoted cells */
    struct expected_rows rows;
};

struct syntax {
    char delimiter;
    struct expected_rows rows;
    bool blank[UCHAR_MAX + 1]; /* the bytes that are trimmed; never the delimiter */
};

static inline void syntax_init(struct syntax *syntax, struct dialect dialect)
{
    *syntax = (struct syntax){.delimiter = dialect.delimiter, .rows = dialect.rows};
    syntax->blank[' '] = syntax->blank['\t'] = dialect.trim;
    syntax->blank[(unsigned char)dialect.delimiter] = false;
}

static inline bool is_trimmed(const struct syntax *syntax, char c)
{
    return syntax->blank[(unsigned char)c];
}

/* For an unquoted cell within its text. An empty one borrows its neighbours' bytes. */
static inline bool may_need_trimming(struct text cell)
{
    return (unsigned char)cell.ptr[0] <= ' ' || (unsigned char)(cell.ptr + cell.len)[-1] <= ' ';
}

static inline struct text trim_cell(const struct syntax *syntax, struct text cell)
{
    while (cell.len > 0 && is_trimmed(syntax, cell.ptr[0]))
        drop_bytes(&cell, 1);
    while (cell.len > 0 && is_trimmed(syntax, cell.ptr[cell.len - 1]))
        cell.len--;
    return cell;
}

/* What the text so far means for the next record. */
struct scan_position {
    uint64_t line;        /* on which it starts */
    size_t width;         /* the cells of the record before it, or 0 */
    uint64_t doomed_line; /* a quoted cell that is open at the end of an earlier line is broken */
};

#endif
