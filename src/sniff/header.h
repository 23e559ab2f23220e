/* Where the table starts in a preview, and how well the preview bears that out. */
#ifndef TPJOIN_SNIFF_HEADER_H
#define TPJOIN_SNIFF_HEADER_H

#include "sniff/preview.h"

struct table_top {
    struct row_pattern first; /* the header; with --no-header, the first data row; all 0 if none */
    struct row_pattern stray; /* a row above it that looks like data; all 0 if none */
    struct text below;        /* the row after `first`, or empty */
    bool ruled;               /* that row is a ruler of dashes and spaces */
    bool row_names;           /* R has written a cell before each row, and no name for it */
    size_t width;             /* the cells that most data rows have */

    /* The evidence, strongest first. */
    bool confirmed; /* the header names the interval, and a row has times under those names */
    enum named_bounds names;
    size_t intervals; /* the rows that have an interval where the header or the options put it */
    bool regular;     /* nearly all rows from the first on have `width` cells, and more than one */
    size_t times;     /* the cells that could be times */
};

struct table_top header_find(const struct preview *preview, bool no_header);
/* The same for a table without times, whose numbers say little. */
struct table_top header_find_without_times(const struct preview *preview, bool no_header);
/* The same for a preview under DELIMITER_BLANK. */
struct table_top header_find_among_blanks(const struct preview *preview, bool no_header);

#endif
