#include "input/piece.h"

#include "csv/lines.h"

struct scanner *piece_open(struct piece *piece, const struct share *share,
                           const struct open_file *file, struct error *err)
{
    struct dialect dialect = file->form.dialect;
    struct share_start start = share->start;
    *piece = (struct piece){.cut_above = start.cut.file == file->form.file && start.cut.offset > 0,
                            .cut_below = share->end.file == file->form.file,
                            .is_tsv = dialect.delimiter == '\t'};
    if (piece->cut_above) {
        dialect.rows.lines_before = start.line - 1 + start.cut.skip;
        dialect.rows.width = start.cut.width ? start.cut.width : dialect.rows.width;
    } else {
        start = (struct share_start){.line = 1, .decoding = DECODING_ASCII};
    }
    piece->first_line = start.line;
    piece->next_line = dialect.rows.lines_before + 1;
    piece->width = dialect.rows.width;
    if ((piece->cut_above || piece->cut_below) &&
        !source_seek(file->source, start.cut.offset, piece->cut_below ? share->end.offset : 0,
                     start.decoding, err))
        return NULL;
    struct scanner *scanner = scanner_new(file->source, dialect, err);
    if (scanner)
        scanner_start_on(scanner, start.line);
    return scanner;
}

bool piece_take(struct piece *piece, const struct source *source, struct scanner *scanner,
                struct csv_batch *batch, struct error *err)
{
    batch->count = 0;
    if (!piece->ended && !scanner_take(scanner, batch, err))
        return false;
    uint64_t lines = 0;
    if (!piece->cut_below || batch->count == 0)
        return true;
    if (!source_reached_end(source, &lines)) {
        piece->width = scanner_width(scanner);
        return true;
    }
    scanner_finish(batch);
    size_t kept = 0;
    for (; kept < batch->count && batch->records[kept].line < piece->first_line + lines; kept++)
        if (!batch->records[kept].broken)
            piece->width = batch->records[kept].count;
    if (kept > 0)
        piece->next_line =
            batch->records[kept - 1].line + 1 + count_line_ends(batch->records[kept - 1].raw);
    piece->ended = kept < batch->count;
    batch->count = kept;
    return true;
}

void piece_report(const struct piece *piece, struct source *source, struct share_outcome *outcome)
{
    if (!piece->cut_above && !piece->cut_below)
        return;
    enum decoding decoding = source_decoding(source, &outcome->mixed);
    if (piece->cut_above)
        outcome->first_decoding = decoding;
    uint64_t lines = 0;
    if (!piece->cut_below || !source_reached_end(source, &lines))
        return;
    struct share_start *next = &outcome->next;
    next->line = piece->first_line + lines;
    next->cut.skip = larger(piece->next_line, next->line) - next->line;
    next->cut.width = piece->is_tsv ? piece->width : 0;
    next->decoding = decoding;
}
