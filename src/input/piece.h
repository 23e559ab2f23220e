/* The part of one file that is in a share (share.h), where that is not all of it.
 *
 * Its end is an offset in the file, but records know only their lines. So the source counts the
 * lines up to that offset, which it passes before the scanner does, and the records from that line
 * on are left out. */
#ifndef TPJOIN_INPUT_PIECE_H
#define TPJOIN_INPUT_PIECE_H

#include "input/share.h"
#include "sniff/open_file.h"

struct piece {
    bool cut_above, cut_below;
    bool ended;
    bool is_tsv;
    uint64_t first_line;
    uint64_t next_line; /* the first after its records so far */
    size_t width;       /* as scanner_width, after those */
};

/* Returns a scanner of the piece, or of the whole file if the share cuts it nowhere. */
struct scanner *piece_open(struct piece *piece, const struct share *share,
                           const struct open_file *file, struct error *err);

/* As scanner_take. */
bool piece_take(struct piece *piece, const struct source *source, struct scanner *scanner,
                struct csv_batch *batch, struct error *err);

/* Adds what it has shown, after its last batch or a failure. */
void piece_report(const struct piece *piece, struct source *source, struct share_outcome *outcome);

#endif
