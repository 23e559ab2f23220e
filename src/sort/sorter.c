#include "sort/sorter.h"

#include "base/shrink.h"
#include "base/team.h"
#include "sort/merge.h"
#include "sort/ranges.h"
#include "sort/run.h"

#include <stdatomic.h>
#include <stdlib.h>

enum {
    SORT_COST = SCRATCH_A_ROW + sizeof(void *), /* for each row, with its entry in the index */
    ALIGNMENT = _Alignof(struct sort_entry),
    ANNEX_SIZE = 1 << 20, /* besides the scratch, which the table inherits */
    MIN_BIN = 32 << 10,
    REST_MARGIN = 512 << 10, /* about what a batch adds to a bin */
    FENCE_STRIDE = 128,
    MAX_RUN_ROWS = INT32_MAX, /* but for the tests, memory ends a run first */
};

/* Keeps a sort under 2^32 rows. */
#define MAX_MEMORY ((size_t)256 << 30)

/* Rows from the start of the pages on, with room behind them to sort them. */
struct bin {
    struct sorter *sorter;
    struct pages pages;
    struct row_heap rows;
    size_t next_mark, longest;
    char apart[64]; /* from the next thread's bin, in the cache */
};

struct sorter {
    struct sort_options options;
    size_t bin_size;
    pthread_mutex_t lock; /* of the runs */
    struct extent *runs;
    size_t run_count, run_capacity;
    struct pages scratch, entries;
    struct table table;
    struct bin bins[];
};

void sorter_limit(struct sorter *sorter, size_t memory)
{
    sorter->bin_size = larger(smaller(memory, MAX_MEMORY) / sorter->options.threads, MIN_BIN);
}

const struct sort_options *sorter_options(const struct sorter *sorter)
{
    return &sorter->options;
}

struct sorter *sorter_new(const struct sort_options *options, struct error *err)
{
    struct sorter *sorter = allocate(sizeof *sorter + options->threads * sizeof(struct bin), err);
    if (!sorter)
        return NULL;
    sorter->options = *options;
    sorter_limit(sorter, options->memory);
    sorter->lock = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    sorter->table.fence_stride = SHRUNK(FENCE_STRIDE);
    for (unsigned i = 0; i < options->threads; i++)
        sorter->bins[i].sorter = sorter;
    return sorter;
}

void sorter_free(struct sorter *sorter)
{
    if (!sorter)
        return;
    for (unsigned i = 0; i < sorter->options.threads; i++) {
        pages_free(&sorter->bins[i].pages);
        free(sorter->bins[i].rows.marks);
    }
    pages_free(&sorter->scratch);
    pages_free(&sorter->entries);
    free(sorter->runs);
    free(sorter->table.fences);
    free(sorter);
}

struct bin *sorter_bin(struct sorter *sorter, unsigned thread)
{
    return &sorter->bins[thread];
}

struct table *sorter_table(struct sorter *sorter)
{
    return &sorter->table;
}

static size_t bin_memory(const struct bin *bin)
{
    return bin->rows.size + bin->rows.count * SORT_COST;
}

static bool add_run(struct sorter *sorter, struct extent run, struct error *err)
{
    pthread_mutex_lock(&sorter->lock);
    bool added = ARRAY_RESERVE(sorter->runs, sorter->run_capacity, sorter->run_count + 1);
    if (added)
        sorter->runs[sorter->run_count++] = run;
    pthread_mutex_unlock(&sorter->lock);
    return added || fail_memory(err);
}

static bool bin_spill(struct bin *bin, struct error *err)
{
    struct row_heap *rows = &bin->rows;
    if (rows->count == 0)
        return true;
    struct range_sort sort = {
        .heaps = &(const struct row_heap *){rows},
        .heap_count = 1,
        .scratch = rows->data + (rows->size + PADDING + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT,
        .out = index_for((uintptr_t)rows->data, (uintptr_t)rows->data + rows->size),
        .threads = 1};
    sort.out.entries = sort.scratch + rows->count * SCRATCH_A_ROW;
    if (!ranges_sort(&sort, err))
        return false;

    struct run_writer writer;
    run_begin(&writer, bin->sorter->options.spill, rows->size, 0, err);
    for (size_t i = 0; i < rows->count && run_add(&writer, index_row(&sort.out, i)); i++)
        if (i + FETCH_AHEAD < rows->count)
            row_fetch(index_row(&sort.out, i + FETCH_AHEAD));
    rows->size = rows->count = rows->mark_count = bin->next_mark = 0;
    pages_reuse(&bin->pages);
    struct table run;
    return run_end(&writer, &run) && add_run(bin->sorter, run.span, err);
}

/* Empties the bin and sees that it has `needed` bytes. Where the system refuses the bin's share, as
 * under a low ulimit -v, it makes do with less, and leaves as much again for all the rest. */
static __attribute__((noinline)) bool bin_make_room(struct bin *bin, size_t needed,
                                                    struct error *err)
{
    if (!bin_spill(bin, err))
        return false;
    size_t size = bin->sorter->bin_size;
    if (needed <= bin->pages.size && bin->pages.size <= size)
        return true;
    pages_free(&bin->pages);
    if (pages_new(&bin->pages, larger(size, needed)))
        return true;
    size_t parts = 4 * (size_t)bin->sorter->options.threads;
    while ((size /= 2) >= needed * parts)
        if (pages_new(&bin->pages, size)) {
            pages_shrink(&bin->pages, size / parts);
            return true;
        }
    return fail_memory(err);
}

static __attribute__((noinline)) bool bin_mark(struct bin *bin, struct error *err)
{
    struct row_heap *rows = &bin->rows;
    if (!ARRAY_RESERVE(rows->marks, rows->mark_capacity, rows->mark_count + 1))
        return fail_memory(err);
    rows->data = bin->pages.data;
    rows->marks[rows->mark_count++] = rows->size;
    bin->next_mark = rows->size + SHRUNK(MARK_STRIDE);
    return true;
}

struct row *bin_reserve(struct bin *bin, size_t size, struct error *err)
{
    size_t needed = size + SORT_COST + PADDING + ALIGNMENT;
    bool full =
        bin_memory(bin) + needed > bin->pages.size || bin->rows.count == SHRUNK(MAX_RUN_ROWS);
    if ((full && !bin_make_room(bin, needed, err)) ||
        (bin->rows.size >= bin->next_mark && !bin_mark(bin, err)))
        return NULL;
    return (struct row *)(bin->pages.data + bin->rows.size);
}

void bin_commit(struct bin *bin, const struct row *row)
{
    bin->rows.size += row_size(row);
    bin->rows.count++;
    bin->longest = larger(row_size(row), bin->longest);
}

bool bin_rest(struct bin *bin, struct error *err)
{
    size_t margin = smaller(bin->pages.size / 8, SHRUNK(REST_MARGIN));
    return bin_memory(bin) + margin <= bin->pages.size || bin_spill(bin, err);
}

size_t sorter_memory(const struct sorter *sorter)
{
    size_t memory = 0;
    for (unsigned i = 0; i < sorter->options.threads; i++)
        memory += bin_memory(&sorter->bins[i]);
    return memory;
}

size_t sorter_longest_row(const struct sorter *sorter)
{
    size_t longest = 0;
    for (unsigned i = 0; i < sorter->options.threads; i++)
        longest = larger(sorter->bins[i].longest, longest);
    return longest;
}

/* Independent tasks that a team works through; the first failure stands. */
struct chores {
    bool (*run)(void *context, size_t chore, struct error *err);
    void *context;
    size_t count;
    struct error *err;
    atomic_size_t next;
    atomic_bool failed;
};

static void work_on_chores(void *context, unsigned member)
{
    (void)member;
    struct chores *chores = context;
    struct error err = {.kind = ERROR_NONE};
    for (size_t chore; !chores->failed && (chore = chores->next++) < chores->count;)
        if (!chores->run(chores->context, chore, &err) && !atomic_exchange(&chores->failed, true))
            *chores->err = err;
}

static bool do_chores(struct chores chores, unsigned threads)
{
    team_run(chores.count < threads ? (unsigned)chores.count : threads, work_on_chores, &chores);
    return !chores.failed;
}

static bool spill_last(void *context, size_t index, struct error *err)
{
    struct bin *bin = sorter_bin(context, (unsigned)index);
    bool spilled = bin_spill(bin, err);
    pages_free(&bin->pages);
    return spilled;
}

bool sorter_seal(struct sorter *sorter, size_t may_keep, struct error *err)
{
    unsigned threads = sorter->options.threads;
    struct chores chores = {.run = spill_last, .context = sorter, .count = threads, .err = err};
    if (sorter->run_count > 0 || sorter_memory(sorter) > may_keep)
        return do_chores(chores, threads);

    for (unsigned i = 0; i < threads; i++) {
        pages_shrink(&sorter->bins[i].pages, sorter->bins[i].rows.size);
        sorter->table.count += sorter->bins[i].rows.count;
    }
    return true;
}

/* For rows in the bins and in the annex. */
static struct row_index index_of(const struct sorter *sorter)
{
    uintptr_t first = (uintptr_t)sorter->scratch.data;
    uintptr_t last = first + sorter->scratch.size;
    for (const struct bin *bin = sorter->bins; bin < sorter->bins + sorter->options.threads; bin++)
        if (bin->rows.count > 0) {
            first = smaller((uintptr_t)bin->rows.data, first);
            last = larger((uintptr_t)bin->rows.data + bin->rows.size, last);
        }
    return index_for(first, last);
}

static bool sort_in_memory(struct sorter *sorter, struct error *err)
{
    struct table *table = &sorter->table;
    size_t scratch = table->count * SCRATCH_A_ROW;
    if (!pages_new(&sorter->scratch, scratch + SHRUNK(ANNEX_SIZE)))
        return fail_memory(err);
    table->rows = index_of(sorter);
    if (!pages_new(&sorter->entries, index_size(&table->rows, table->count)))
        return fail_memory(err);
    index_place(&table->rows, sorter->entries.data, table->count);
    table->span.end = table->count;
    table->annex = sorter->scratch;
    table->overflow = sorter->options.spill;

    const struct row_heap *heaps[TEAM_MAX];
    unsigned threads = sorter->options.threads;
    for (unsigned i = 0; i < threads; i++)
        heaps[i] = &sorter->bins[i].rows;
    bool sorted = ranges_sort(
        &(struct range_sort){heaps, threads, sorter->scratch.data, table->rows, threads}, err);
    pages_discard(&sorter->scratch);
    return sorted;
}

struct merges {
    struct merge merges[SIDES];
    struct table *tables[SIDES];
};

static bool merge_one(void *context, size_t index, struct error *err)
{
    struct merges *all = context;
    return merge_runs(&all->merges[index], all->tables[index], err);
}

static struct merge plan_merge(const struct sorter *sorter, size_t memory)
{
    return (struct merge){.spill = sorter->options.spill,
                          .runs = sorter->runs,
                          .run_count = sorter->run_count,
                          .memory = memory,
                          .longest_row = sorter_longest_row(sorter),
                          .fence_stride = sorter->table.fence_stride};
}

bool sorters_sort(struct sorter *const *sorters, size_t count, size_t memory,
                  const struct progress *progress, struct stats *stats, struct error *err)
{
    struct merges all = {0};
    struct chores chores = {.run = merge_one, .context = &all, .err = err};
    progress_report(progress, STAGE_SORT, 0, 0);
    for (size_t i = 0; i < count; i++) {
        struct sorter *sorter = sorters[i];
        stats->runs += sorter->run_count;
        if (sorter->run_count > 0) {
            all.tables[chores.count] = &sorter->table;
            all.merges[chores.count++] = plan_merge(sorter, memory / count);
        } else if (!sort_in_memory(sorter, err)) {
            return false;
        }
    }

    /* One merge reports for both: the longer. */
    all.merges[all.merges[1].run_count > all.merges[0].run_count].progress = *progress;
    double start = clock_seconds();
    bool merged = do_chores(chores, sorters[0]->options.threads);
    stats_add_serial(stats, start); /* one thread for each input, however many there are */
    for (size_t i = 0; i < chores.count; i++)
        if (all.merges[i].passes > stats->merge_passes)
            stats->merge_passes = all.merges[i].passes;
    return merged;
}
