/* A stretch is a run of regular lines, each of which is one record whatever came before it. Proving
 * that, and counting its records, takes a fraction of the time that splitting it into cells does
 * (splitter.h), and only the proof has to be made in the order of the text.
 *
 * A regular line ends in LF or CRLF, and has more than delimiters, blanks and quotes. Each of its
 * quotes starts a cell, ends it, or is doubled between those two; in TSV no tab is between them. */
#ifndef TPJOIN_CSV_STRETCH_H
#define TPJOIN_CSV_STRETCH_H

#include "base/text.h"

enum { STRETCH_BLOCK = 64 };

struct stretch {
    struct text text; /* with its last line end */
    size_t records, cells;
    size_t width; /* the cells of its last record */
    bool dressed; /* a cell may have quotes or blanks around it */
    bool doubled; /* a cell may hold doubled quotes */
    bool full;    /* it would be longer if there were more room */
};

struct stretch_room {
    size_t records, cells;
    uint64_t *ends; /* a word for each STRETCH_BLOCK of the text, and one more */
};

/* The longest stretch that starts a padded text and fits the room; it may be empty. Sets a bit of
 * `ends` for each byte of it that ends a cell: a delimiter or an LF. */
struct stretch find_stretch(struct text text, char delimiter, bool portable,
                            struct stretch_room room);

/* The length of its longest line, or up to a few KiB more. */
size_t stretch_longest(const struct stretch *stretch);

#endif
