/* Three passes, each with next to no branch that cannot be foreseen: from the bits of the ends to
 * cells as they are written, from those to records, and, if any cell needs it, off with quotes and
 * blanks. */
#include "csv/splitter.h"

#include "csv/vector.h"

/* Cells are written CELL_GROUP at a time whether or not there are that many, and the next block
 * overwrites the surplus. */
static ALWAYS_INLINE void cut_cells(struct csv_batch *batch, size_t (*first_bit)(uint64_t))
{
    const uint64_t *ends = batch->ends;
    const char *block = batch->stretch.text.ptr;
    struct text *cells = batch->cells;
    size_t count = batch->stretch.cells;
    const char *start = block;
    for (size_t next = 0; next < count; block += STRETCH_BLOCK) {
        uint64_t bits = *ends++;
        struct text *out = cells + next;
        next += (size_t)__builtin_popcountll(bits);
        const char *cell = start;
        start = bits ? block + STRETCH_BLOCK - __builtin_clzll(bits) : start;
        do {
#pragma GCC unroll 5
            for (int i = 0; i < CELL_GROUP; i++) {
                const char *end = block + first_bit(bits);
                out[i].ptr = cell;
                __asm__("" ::: "memory"); /* or gcc gathers the two in a vector, which is slower */
                out[i].len = (size_t)(end - cell);
                cell = end + 1;
                bits &= bits - 1;
            }
            out += CELL_GROUP;
        } while (bits && out < cells + count);
    }
}

/* Both ways take 0 too, for the surplus. */
static inline size_t first_bit_portably(uint64_t bits)
{
    return (size_t)__builtin_ctzll(bits | (uint64_t)1 << (STRETCH_BLOCK - 1));
}

#ifdef WITH_AVX2
WITH_AVX2 static inline size_t first_bit_with_avx2(uint64_t bits)
{
    return _tzcnt_u64(bits);
}

WITH_AVX2 __attribute__((flatten)) static void cut_cells_with_avx2(struct csv_batch *batch)
{
    cut_cells(batch, first_bit_with_avx2);
}
#endif

static void cut_cells_somehow(struct csv_batch *batch, bool portable)
{
#ifdef WITH_AVX2
    if (!portable && has_avx2()) {
        cut_cells_with_avx2(batch);
        return;
    }
#else
    (void)portable;
#endif
    cut_cells(batch, first_bit_portably);
}

static inline bool ends_line(struct text cell)
{
    return cell.ptr[cell.len] == '\n';
}

/* If the LFs that it takes to make all records equally wide are there, there are no others. */
static bool is_even(const struct stretch *stretch, const struct text *cells)
{
    if (stretch->cells != stretch->records * stretch->width)
        return false;
    for (size_t last = stretch->width - 1; last < stretch->cells; last += stretch->width)
        if (!ends_line(cells[last]))
            return false;
    return true;
}

static ALWAYS_INLINE void put_records(struct csv_batch *batch, bool even)
{
    struct text *cells = batch->cells;
    size_t width = batch->stretch.width;
    uint64_t line = batch->first_line;
    uint32_t first = 0;
    const struct csv_record *limit = batch->records + batch->stretch.records;
    for (struct csv_record *record = batch->records; record < limit; record++) {
        if (!even)
            for (width = 1; !ends_line(cells[width - 1]);)
                width++;
        struct text *last = &cells[width - 1];
        const char *end = last->ptr + last->len;
        if (end[-1] == '\r') {
            last->len--;
            end--;
        }
        *record = (struct csv_record){text_between(cells->ptr, end), line++, first, (uint32_t)width,
                                      false};
        first += (uint32_t)width;
        cells += width;
    }
}

static void undress_cells(struct csv_batch *batch, const struct syntax *syntax)
{
    bool doubled = batch->stretch.doubled;
    const struct text *limit = batch->cells + batch->stretch.cells;
    for (struct text *cell = batch->cells; cell < limit; cell++) {
        if (*cell->ptr == '"') {
            struct text within = {cell->ptr + 1, cell->len - 2};
            *cell = doubled ? batch_undouble(batch, within) : within;
        } else if (may_need_trimming(*cell)) {
            *cell = trim_cell(syntax, *cell);
        }
    }
}

void split_stretch(struct csv_batch *batch)
{
    cut_cells_somehow(batch, batch->portable);
    if (is_even(&batch->stretch, batch->cells))
        put_records(batch, true);
    else
        put_records(batch, false);
    if (batch->stretch.dressed)
        undress_cells(batch, &batch->syntax);
}
