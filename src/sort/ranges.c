#include "sort/ranges.h"

#include "base/shrink.h"
#include "base/team.h"
#include "sort/pivots.h"

#include <stdatomic.h>
#include <stdlib.h>

enum {
    RANGE_SIZE = 512 << 10,   /* bytes of rows, at most, until there are MAX_RANGES */
    FEW_RANGES = 4,           /* so many fit in the cache together */
    MAX_RANGES = 1 << 10,     /* a segment's pieces should not be much smaller than a page */
    PIECE_SIZE = 4 << 10,     /* bytes to aim at */
    MIN_SEGMENT = 256 << 10,  /* bytes */
    CACHED_RANGE = 128 << 10, /* rows */
    LINE = 64,
};

/* A segment, or a piece of one. */
struct row_span {
    char *data;
    size_t size;
};

struct ranging {
    const struct range_sort *sort;
    size_t count, size; /* of all rows */
    size_t ranges;
    struct pivots pivots;
    struct row_span *segments;
    size_t segment_count;
    uint32_t *piece_ends;  /* for each segment, of each range's piece in it */
    atomic_size_t *counts; /* of each range's rows */
    size_t *firsts;        /* for each range, the rows before it */
    size_t share;          /* of the scratch, for one thread */
    atomic_size_t next;    /* segment or range */
};

static void ranging_free(struct ranging *ranging)
{
    free(ranging->pivots.tree);
    free(ranging->segments);
    free(ranging->piece_ends);
    free((void *)ranging->counts);
    free(ranging->firsts);
}

static struct sort_list list_in(char *scratch, size_t count)
{
    struct sort_entry *entries = (struct sort_entry *)(void *)scratch;
    return (struct sort_list){entries, entries + count, count};
}

static size_t round_to_line(size_t size)
{
    return (size + LINE - 1) / LINE * LINE;
}

/* ---- Arranging a segment */

/* A row's place in its segment, and its range. */
struct placed_row {
    uint32_t at;
    uint16_t range;
};

/* The scratch for it: the arranged copy, and two lists of its rows. */
static size_t room_to_arrange(size_t size)
{
    size_t rows = size / sizeof(struct row) + FOUND_AT_ONCE;
    return round_to_line(size + PADDING) +
           round_to_line(rows * (sizeof(struct placed_row) + sizeof(uint32_t)));
}

static size_t place_rows(const struct pivots *pivots, struct row_span segment,
                         struct placed_row *placed)
{
    size_t count = 0;
    for (size_t at = 0; at < segment.size;) {
        const struct row *rows[FOUND_AT_ONCE];
        uint16_t ranges[FOUND_AT_ONCE];
        size_t taken = 0;
        for (size_t i = 0; i < FOUND_AT_ONCE; i++) {
            rows[i] = at < segment.size ? (const struct row *)(segment.data + at) : rows[0];
            if (at < segment.size) {
                __builtin_prefetch(segment.data + at + 2048);
                __builtin_prefetch(segment.data + at + 2048 + LINE);
                placed[count + taken++].at = (uint32_t)at;
                at += row_size(rows[i]);
            }
        }
        pivots_find(pivots, rows, ranges);
        for (size_t i = 0; i < taken; i++)
            placed[count++].range = ranges[i];
    }
    return count;
}

static void arrange(struct ranging *ranging, size_t index, char *scratch)
{
    struct row_span segment = ranging->segments[index];
    struct placed_row *placed =
        (struct placed_row *)(void *)(scratch + round_to_line(segment.size + PADDING));
    size_t count = place_rows(&ranging->pivots, segment, placed);

    uint32_t next[MAX_RANGES] = {0};
    for (size_t i = 0; i < count; i++)
        next[placed[i].range]++;
    for (uint32_t range = 0, total = 0; range < ranging->ranges; range++) {
        uint32_t rows = next[range];
        if (rows > 0)
            atomic_fetch_add_explicit(&ranging->counts[range], rows, memory_order_relaxed);
        next[range] = total;
        total += rows;
    }
    uint32_t *order = (uint32_t *)(placed + count);
    for (size_t i = 0; i < count; i++)
        order[next[placed[i].range]++] = placed[i].at;

    char *out = scratch;
    for (size_t range = 0, i = 0; range < ranging->ranges; range++) {
        for (; i < next[range]; i++) {
            const char *row = segment.data + order[i];
            out = put_padded(out, (struct text){row, row_size((const struct row *)row)});
        }
        ranging->piece_ends[index * ranging->ranges + range] = (uint32_t)(out - scratch);
    }
    memcpy(segment.data, scratch, segment.size);
}

/* Reading a row reads a little past it, so a segment must not be arranged while the one before it
 * is. Those of even numbers go first. */
static void arrange_segments(void *context, unsigned member)
{
    struct ranging *ranging = context;
    for (size_t index; (index = atomic_fetch_add(&ranging->next, 2)) < ranging->segment_count;)
        arrange(ranging, index, ranging->sort->scratch + member * ranging->share);
}

/* ---- Sorting a range */

static struct row_span piece_of(const struct ranging *ranging, size_t segment, size_t range)
{
    const uint32_t *ends = ranging->piece_ends + segment * ranging->ranges;
    size_t from = range ? ends[range - 1] : 0;
    return (struct row_span){ranging->segments[segment].data + from, ends[range] - from};
}

/* Meanwhile it fetches as much of the next piece. */
static struct sort_entry *list_rows(struct sort_entry *out, struct row_span piece, const char *next)
{
    for (size_t at = 0; at < piece.size; out++) {
        __builtin_prefetch(next + at);
        __builtin_prefetch(next + at + LINE);
        out->row = (struct row *)(piece.data + at);
        at += row_size(out->row);
    }
    return out;
}

/* Of the blocks that lie wholly in the list. The others keep their infinite ends. */
static void note_ends(const struct row_index *index, size_t first, struct sort_list list)
{
    size_t rows = index_block_rows();
    for (size_t at = -first & (rows - 1); at + rows <= list.count; at += rows) {
        decimal end = DECIMAL_MINUS_INFINITY;
        for (size_t i = at; i < at + rows; i++)
            end = decimal_max(end, row_te(list.entries[i].row));
        index->ends[(first + at) >> SHRUNK(INDEX_BLOCK_BITS)] = end;
    }
}

static void index_rows(const struct row_index *index, size_t first, struct sort_list list)
{
    const struct row_index own = *index; /* which no write can alter */
    for (size_t i = 0; i < list.count; i++)
        index_set(&own, first + i, list.entries[i].row);
    if (own.ends)
        note_ends(&own, first, list);
}

static size_t room_to_sort(const struct ranging *ranging, size_t range)
{
    return ranging->counts[range] * SCRATCH_A_ROW;
}

static void sort_range(const struct ranging *ranging, size_t range, char *scratch, unsigned threads)
{
    struct sort_list list = list_in(scratch, ranging->counts[range]);
    struct sort_entry *out = list.entries;
    for (size_t i = 0; i < ranging->segment_count; i++)
        out = list_rows(out, piece_of(ranging, i, range),
                        piece_of(ranging, smaller(i + 1, ranging->segment_count - 1), range).data);
    radix_sort(list, list.count <= SHRUNK(CACHED_RANGE), threads);
    index_rows(&ranging->sort->out, ranging->firsts[range], list);
}

static void sort_small_ranges(void *context, unsigned member)
{
    struct ranging *ranging = context;
    for (size_t range; (range = ranging->next++) < ranging->ranges;)
        if (room_to_sort(ranging, range) <= ranging->share)
            sort_range(ranging, range, ranging->sort->scratch + member * ranging->share, 1);
}

/* A range with more than a thread's share of the rows is sorted by all threads together. */
static void sort_ranges(struct ranging *ranging)
{
    const struct range_sort *sort = ranging->sort;
    ranging->share = 0;
    for (size_t range = 0, total = 0; range < ranging->ranges; range++) {
        ranging->firsts[range] = total;
        total += ranging->counts[range];
        if (ranging->counts[range] * sort->threads > ranging->count)
            sort_range(ranging, range, sort->scratch, sort->threads);
        else
            ranging->share = larger(room_to_sort(ranging, range), ranging->share);
    }
    ranging->next = 0;
    team_run(sort->threads, sort_small_ranges, ranging);
}

/* ---- Planning */

static void sort_at_once(const struct range_sort *sort, size_t count)
{
    struct sort_list list = list_in(sort->scratch, count);
    struct sort_entry *out = list.entries;
    for (size_t i = 0; i < sort->heap_count; i++) {
        const struct row_heap *heap = sort->heaps[i];
        if (heap->size > 0)
            out = list_rows(out, (struct row_span){heap->data, heap->size}, heap->data);
    }
    radix_sort(list, false, sort->threads);
    index_rows(&sort->out, 0, list);
}

/* The marked rows are the sample. */
static bool choose_pivots(struct ranging *ranging, size_t marks, struct error *err)
{
    const struct range_sort *sort = ranging->sort;
    struct sort_list sample = list_in(sort->scratch, marks);
    struct sort_entry *out = sample.entries;
    for (size_t i = 0; i < sort->heap_count; i++)
        for (size_t mark = 0; mark < sort->heaps[i]->mark_count; mark++)
            out++->row = (struct row *)(sort->heaps[i]->data + sort->heaps[i]->marks[mark]);
    radix_sort(sample, false, 1);
    return pivots_choose(&ranging->pivots, sample, ranging->ranges, err);
}

/* Cuts at the first mark past `size` bytes, and returns the size of the largest. */
static size_t cut_segments(struct ranging *ranging, size_t size)
{
    size_t largest = 0;
    for (size_t i = 0; i < ranging->sort->heap_count; i++) {
        const struct row_heap *heap = ranging->sort->heaps[i];
        for (size_t from = 0, mark = 1; mark <= heap->mark_count; mark++) {
            size_t until = mark < heap->mark_count ? heap->marks[mark] : heap->size;
            if (until - from < size && until < heap->size)
                continue;
            ranging->segments[ranging->segment_count++] =
                (struct row_span){heap->data + from, until - from};
            largest = larger(until - from, largest);
            from = until;
        }
    }
    return largest;
}

static bool sort_by_ranges(struct ranging *ranging, size_t marks, struct error *err)
{
    const struct range_sort *sort = ranging->sort;
    size_t segment_size = larger(ranging->ranges * SHRUNK(PIECE_SIZE), SHRUNK(MIN_SEGMENT));
    size_t segments = ranging->size / segment_size + sort->heap_count;
    ranging->segments = allocate(segments * sizeof *ranging->segments, err);
    if (!ranging->segments)
        return false;
    ranging->share = room_to_arrange(cut_segments(ranging, segment_size));
    size_t threads = smaller(ranging->count * SCRATCH_A_ROW / ranging->share, sort->threads);
    if (threads == 0) { /* rows so long are few for their size */
        sort_at_once(sort, ranging->count);
        return true;
    }

    ranging->piece_ends = allocate(segments * ranging->ranges * sizeof *ranging->piece_ends, err);
    ranging->counts = allocate(ranging->ranges * sizeof *ranging->counts, err);
    ranging->firsts = allocate(ranging->ranges * sizeof *ranging->firsts, err);
    if (!ranging->piece_ends || !ranging->counts || !ranging->firsts ||
        !choose_pivots(ranging, marks, err))
        return false;
    for (size_t first = 0; first < 2; first++) {
        ranging->next = first;
        team_run((unsigned)threads, arrange_segments, ranging);
    }
    sort_ranges(ranging);
    return true;
}

bool ranges_sort(const struct range_sort *sort, struct error *err)
{
    struct ranging ranging = {.sort = sort, .ranges = 1};
    size_t marks = 0;
    for (size_t i = 0; i < sort->heap_count; i++) {
        ranging.count += sort->heaps[i]->count;
        ranging.size += sort->heaps[i]->size;
        marks += sort->heaps[i]->mark_count;
    }
    while (ranging.ranges < SHRUNK(MAX_RANGES) &&
           ranging.size > ranging.ranges * SHRUNK(RANGE_SIZE))
        ranging.ranges *= 2;
    if (ranging.ranges <= SHRUNK(FEW_RANGES)) {
        sort_at_once(sort, ranging.count);
        return true;
    }
    bool sorted = sort_by_ranges(&ranging, marks, err);
    ranging_free(&ranging);
    return sorted;
}
