/* An adjusted relation: copies of rows with new intervals, sorted by tpjoin's sort.
 *
 * They stay in memory, as in the paper's experiments, since a join looks them up by their starts.
 * The pieces of one start are in the order of the rows that they came from. */
#ifndef TPJOIN_TA_PIECES_H
#define TPJOIN_TA_PIECES_H

#include "sort/row_writer.h"
#include "sort/sorter.h"
#include "ta/adjust.h"

/* A zeroed one may be freed. */
struct pieces {
    struct sorter *sorter;
    struct table *table;
    uint64_t count;
    uint64_t from, key_end; /* the positions that pieces_enter has left to search */
};

/* An operator of a query tree: adjust(rows, reference). */
struct adjusting {
    adjustment *adjust;
    const struct table *rows, *reference;
    struct residual residual;
};

/* Both leave out the rows with a NULL key, which match nothing. */
bool pieces_make(struct pieces *pieces, struct adjusting how, const struct sort_options *sort,
                 struct error *err);
/* Keeps only the distinct starts and ends under each key, as pieces of no length. That is all that
 * a further normalize on the key needs of its reference. */
bool pieces_make_points(struct pieces *pieces, struct adjusting how,
                        const struct sort_options *sort, struct error *err);
void pieces_free(struct pieces *pieces);

/* Narrows the search to a row's key, from its start on. Rows come in their table's order. */
void pieces_enter(struct pieces *pieces, const struct row *row);
/* The position of the first piece, from `from` to key_end, that starts at `ts` or later. */
uint64_t pieces_find(const struct pieces *pieces, uint64_t from, decimal ts);

/* The row that a piece was cut from. Its address ends the piece's text. */
static inline const struct row *piece_origin(const struct row *piece)
{
    const struct row *origin;
    struct text text = row_whole_text(piece);
    memcpy(&origin, text.ptr + text.len - sizeof(void *), sizeof(void *));
    return origin;
}

#define fail_spilled(err) fail_system(err, "Temporal Alignment works in memory only; raise -S")

#endif
