/* Walks from mark to mark and never looks inside a cell. An unquoted cell takes one mark, its end,
 * a quoted one three, and a doubled quote two. Whatever else turns up, the record is left to
 * libcsv. The LF that find_marks puts after the text ends every loop here. */
#include "csv/plain.h"

#define unlikely(condition) __builtin_expect(condition, 0)

struct mark_cursor {
    struct csv_batch *batch;
    const char *text;
    const uint32_t *mark;
    const char *cell;   /* where the current cell starts */
    const char *marked; /* the byte at the current mark, the first that is not before `cell` */
};

static inline void next_mark(struct mark_cursor *cursor)
{
    cursor->marked = cursor->text + *++cursor->mark;
}

__attribute__((noinline)) static struct text trim(const struct syntax *syntax, struct text cell)
{
    return trim_cell(syntax, cell);
}

static inline bool only_blanks(const struct syntax *syntax, const char *from, const char *to)
{
    return !unlikely(from != to) || trim(syntax, text_between(from, to)).len == 0;
}

/* The current mark opens the cell. Moves it to the cell's end. */
static inline bool scan_quoted(struct mark_cursor *cursor, const struct syntax *syntax,
                               char delimiter, struct text *cell)
{
    const char *open = cursor->marked;
    const char *close = NULL;
    size_t pieces = 0;
    do {
        for (next_mark(cursor); unlikely(*cursor->marked != '"'); next_mark(cursor))
            if (*cursor->marked != delimiter || delimiter == '\t')
                return false;
        close = cursor->marked;
        next_mark(cursor);
        pieces++;
    } while (unlikely(*cursor->marked == '"') && cursor->marked == close + 1);
    *cell = text_between(open + 1, close);
    if (unlikely(pieces > 1))
        *cell = batch_undouble(cursor->batch, *cell);
    return *cursor->marked != '"' && only_blanks(syntax, close + 1, cursor->marked);
}

/* Reads the current cell, and leaves the current mark at its end. */
static inline bool scan_cell(struct mark_cursor *cursor, const struct syntax *syntax,
                             char delimiter, struct text *cell)
{
    if (*cursor->marked == '"') {
        if (only_blanks(syntax, cursor->cell, cursor->marked))
            return scan_quoted(cursor, syntax, delimiter, cell);
        while (*cursor->marked == '"')
            next_mark(cursor);
    }
    *cell = text_between(cursor->cell, cursor->marked);
    if (unlikely(may_need_trimming(*cell)))
        *cell = trim(syntax, *cell);
    return true;
}

/* Reads a record's cells to `out`, and leaves the current mark at its line end. Returns the end of
 * the cells, or NULL if the record is not plain or they do not fit. */
static inline struct text *scan_cells(struct mark_cursor *cursor, const struct syntax *syntax,
                                      char delimiter, struct text *out, const struct text *limit)
{
    while (out < limit) {
        struct text cell;
        if (!scan_cell(cursor, syntax, delimiter, &cell))
            return NULL;
        bool is_last = *cursor->marked != delimiter;
        *out++ = cell;
        if (is_last)
            return out;
        cursor->cell = cursor->marked + 1;
        next_mark(cursor);
    }
    return NULL;
}

/* Inlined into its caller, this would run out of registers. */
__attribute__((noinline)) size_t scan_plain(struct marked_text *marked, size_t at,
                                            const struct syntax *syntax,
                                            struct scan_position *position, struct csv_batch *batch)
{
    while (*marked->mark < at)
        marked->mark++;
    const char *text = marked->text.ptr;
    const char *text_end = text + marked->text.len;
    struct mark_cursor cursor = {batch, text, marked->mark, text + at, text + *marked->mark};
    const char delimiter = syntax->delimiter;
    struct text *cells = batch->cells + batch->cell_count;
    const struct text *limit = batch->cells + batch->cell_capacity;
    const char *start = cursor.cell;
    for (; batch->count < batch->record_capacity; position->line++) {
        size_t parsed = batch->parsed.len;
        struct text *cells_end = scan_cells(&cursor, syntax, delimiter, cells, limit);
        const char *end = cursor.marked;
        if (end[0] == '\r' && end[1] == '\n')
            next_mark(&cursor);
        if (!cells_end || cursor.marked == text_end) {
            batch->parsed.len = parsed;
            break; /* also after a last CR, which may be half a line end */
        }
        size_t count = (size_t)(cells_end - cells);
        if (!all_empty(cells, count)) {
            batch->records[batch->count++] =
                (struct csv_record){text_between(start, end), position->line,
                                    (uint32_t)(cells - batch->cells), (uint32_t)count, false};
            batch->longest = larger(batch->longest, (size_t)(end - start));
            cells = cells_end;
            position->width = count;
        }
        cursor.cell = start = cursor.marked + 1;
        next_mark(&cursor);
    }
    batch->cell_count = (size_t)(cells - batch->cells);
    return (size_t)(start - text);
}
