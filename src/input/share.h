/* A share is the records of an input between two cuts, which can be read without the rest.
 *
 * Only a scan from the file's start can tell whether a line starts a record, since a quoted cell
 * may hold anything. So a cut is a guess (cut_finder.h). The share before it reads its last record
 * to the end, wherever that is, and tells where the next one really starts. If that is not the cut,
 * the share after it must be read again from there. */
#ifndef TPJOIN_INPUT_SHARE_H
#define TPJOIN_INPUT_SHARE_H

#include "csv/decoder.h"
#include "input/notices.h"

struct cut {
    uint64_t file;
    uint64_t offset; /* of a line; if it is 0, so is the rest */
    uint64_t skip;   /* the lines from there on that belong to an earlier record */
    uint64_t width;  /* in TSV: the cells of the record before, as scanner_width tells */
};

static inline bool cut_equal(struct cut a, struct cut b)
{
    return memcmp(&a, &b, sizeof a) == 0;
}

static inline bool cut_before(struct cut a, struct cut b)
{
    return a.file != b.file ? a.file < b.file : a.offset < b.offset;
}

/* A cut, and what its file has shown above it. */
struct share_start {
    struct cut cut;
    uint64_t line;          /* at the offset, or UNSETTLED_LINE */
    enum decoding decoding; /* DECODING_ASCII if nothing is known */
};

struct share {
    struct share_start start;
    struct cut end; /* its file and offset */
};

/* What reading a share has shown. */
struct share_outcome {
    struct share_start next;
    enum decoding first_decoding; /* of the file in which it starts, if that is cut there */
    bool mixed;                   /* as source_decoding says of a file that is cut */
    uint64_t ambiguous_line;      /* the first, as scanner_ambiguous_line tells */
    struct error notices[NOTICES];
};

#endif
