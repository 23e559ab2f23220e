/* The patterns of an input's first rows under one delimiter: enough to tell whether the delimiter
 * fits, and titles from the header from data. */
#ifndef TPJOIN_SNIFF_PREVIEW_H
#define TPJOIN_SNIFF_PREVIEW_H

#include "base/input_options.h"

enum { PREVIEW_ROWS = 256 };

/* A set of columns, folded: column N is bit N % 64. */
typedef uint64_t column_set;

/* How surely a row's cells name an interval. */
enum named_bounds { NAMES_NOTHING, NAMES_ONE_COLUMN, NAMES_BOTH_BOUNDS };

struct row_pattern {
    struct text raw;
    uint64_t line;
    size_t count;            /* cells */
    size_t reach;            /* cells up to the last that is not empty */
    size_t values;           /* cells that are not empty */
    column_set times, words; /* the cells that could be times, and the others that are not NULL */
    bool comment;

    /* Were this row the header: */
    enum named_bounds names;
    column_set starts, ends; /* where the bounds would be, as far as names and options tell */
    column_set lone_times;   /* the names that could be a row's only time, as `at` is */
};

/* Blank rows are left out, and of a run of comments only the last is kept. */
struct preview {
    struct row_pattern rows[PREVIEW_ROWS];
    size_t count;
};

/* The text must be padded. */
void preview_make(struct preview *preview, struct text text, char delimiter,
                  const struct input_options *options);

#endif
