/* Where any record ends, and whether its quoting is sound. */
#ifndef TPJOIN_CSV_BOUNDARY_H
#define TPJOIN_CSV_BOUNDARY_H

#include "csv/dialect.h"
#include "csv/feed.h"

enum span_kind {
    SPAN_SHORT, /* the view does not show enough to tell */
    SPAN_SOUND,
    SPAN_BROKEN,
};

struct record_span {
    enum span_kind kind;
    size_t len;           /* without the line end; of a broken record, its first line's */
    size_t next;          /* the offset of the next record */
    size_t cells;         /* 0 if it is broken */
    size_t width;         /* of a whole row, as its quotes were judged */
    uint64_t lines;       /* the physical lines that it takes */
    uint64_t doomed_line; /* for the next record's position */
    bool has_stray;       /* a cell starts with a quote that is an ordinary character */
    bool ambiguous;       /* its quotes give good rows both if they are believed and if not */
};

/* The record that starts the view, which is not empty. */
struct record_span measure_record(struct view view, const struct syntax *syntax,
                                  const struct scan_position *position);
/* The line that starts the view, as if quotes were ordinary characters. */
struct record_span measure_line(struct view view, const struct syntax *syntax);

/* The offset of the first quote from `at` on that is not doubled, or the text's length. */
size_t find_closing_quote(struct text text, size_t at);

enum cell_kind { CELL_SHORT, CELL_BARE, CELL_QUOTED, CELL_STRAY, CELL_BROKEN };

/* A walk over the cells of the record that starts a view. Set the first four members. */
struct walk {
    struct view view;
    const struct syntax *syntax;
    size_t width;                  /* of a whole row, or 0 */
    bool lenient;                  /* broken cells are strays under any delimiter */
    size_t at;                     /* where the next cell starts */
    struct record_span first_line; /* SPAN_SHORT until it is needed */
    enum cell_kind doubtful;       /* likewise CELL_SHORT: see judge_doubtful */
    bool ambiguous;                /* for the span */
};

/* Moves `at` over one cell, to the delimiter or line end after it or to its fault. */
enum cell_kind walk_cell(struct walk *walk);

#endif
