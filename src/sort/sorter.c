#include "sort/sorter.h"

#include "base/shrink.h"
#include "base/team.h"
#include "sort/merge.h"
#include "sort/radix.h"
#include "sort/run.h"

#include <stdatomic.h>
#include <stdlib.h>

enum {
    SORT_COST = 2 * sizeof(struct sort_entry), /* for each row */
    MIN_BIN = 32 << 10,
    REST_MARGIN = 512 << 10, /* about what a batch adds to a bin */
    FENCE_STRIDE = 128,
    MAX_RUN_ROWS = INT32_MAX, /* but for the tests, memory ends a run first */
};

/* Keeps a sort under 2^32 rows. */
#define MAX_MEMORY ((size_t)256 << 30)

/* Rows from the start of the pages on, with room behind them for the entries to sort them. */
struct bin {
    struct sorter *sorter;
    struct pages pages;
    size_t used, count, longest;
    char apart[64]; /* from the next thread's bin, in the cache */
};

struct sorter {
    struct sort_options options;
    size_t bin_size;
    pthread_mutex_t lock; /* of the runs */
    struct extent *runs;
    size_t run_count, run_capacity;
    struct pages entries;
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
    for (unsigned i = 0; i < sorter->options.threads; i++)
        pages_free(&sorter->bins[i].pages);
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
    return bin->used + bin->count * SORT_COST;
}

/* Makes an entry for each of the bin's rows. */
static void list_rows(const struct bin *bin, struct sort_entry *entries)
{
    for (size_t at = 0; at < bin->used; entries++) {
        __builtin_prefetch(bin->pages.data + at + 2048);
        entries->row = (struct row *)(void *)(bin->pages.data + at);
        at += entries->row->size;
    }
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
    if (bin->count == 0)
        return true;
    struct sort_entry *entries = (struct sort_entry *)(void *)(bin->pages.data + bin->used);
    list_rows(bin, entries);
    radix_sort(&(struct sort_list){entries, entries + bin->count, bin->count}, 1, 1);

    struct run_writer writer;
    run_begin(&writer, bin->sorter->options.spill, bin->used, 0, err);
    for (size_t i = 0, fetched = 0; i < bin->count && run_add(&writer, entries[i].row); i++)
        if (i % FETCH_BURST == 0)
            for (; fetched < i + 2 * FETCH_BURST && fetched < bin->count; fetched++)
                row_fetch(entries[fetched].row);
    bin->used = bin->count = 0;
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

struct row *bin_reserve(struct bin *bin, size_t size, struct error *err)
{
    size_t needed = size + SORT_COST;
    bool full = bin_memory(bin) + needed > bin->pages.size || bin->count == SHRUNK(MAX_RUN_ROWS);
    if (full && !bin_make_room(bin, needed, err))
        return NULL;
    return (struct row *)(void *)(bin->pages.data + bin->used);
}

void bin_commit(struct bin *bin, const struct row *row)
{
    bin->used += row->size;
    bin->count++;
    bin->longest = larger(row->size, bin->longest);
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

static struct sort_entry *entries_of(const struct sorter *sorter)
{
    return (struct sort_entry *)(void *)sorter->entries.data;
}

static bool list_bin(void *context, size_t index, struct error *err)
{
    (void)err;
    struct sorter *sorter = context;
    struct sort_entry *entries = entries_of(sorter);
    for (size_t i = 0; i < index; i++)
        entries += sorter->bins[i].count;
    list_rows(&sorter->bins[index], entries);
    return true;
}

bool sorter_seal(struct sorter *sorter, size_t may_keep, struct error *err)
{
    unsigned threads = sorter->options.threads;
    struct chores chores = {.run = spill_last, .context = sorter, .count = threads, .err = err};
    if (sorter->run_count > 0 || sorter_memory(sorter) > may_keep)
        return do_chores(chores, threads);

    for (unsigned i = 0; i < threads; i++) {
        pages_shrink(&sorter->bins[i].pages, sorter->bins[i].used);
        sorter->table.count += sorter->bins[i].count;
    }
    if (!pages_new(&sorter->entries, sorter->table.count * SORT_COST))
        return fail_memory(err);
    chores.run = list_bin;
    return do_chores(chores, sorter_memory(sorter) > SHRUNK(REST_MARGIN) ? threads : 1);
}

/* Packs the sorted entries' pointers at the start of their pages, as the table's rows. */
static void finish_in_memory(struct sorter *sorter)
{
    size_t count = sorter->table.count;
    struct row **rows = (struct row **)(void *)sorter->entries.data;
    for (size_t i = 0; i < count; i++)
        memmove(&rows[i], &entries_of(sorter)[i].row, sizeof(void *));
    pages_shrink(&sorter->entries, count * sizeof(void *));
    sorter->table.rows = rows;
    sorter->table.span.end = count;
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
    struct sort_list lists[SIDES] = {0};
    size_t list_count = 0;
    struct merges all = {0};
    struct chores chores = {.run = merge_one, .context = &all, .err = err};
    for (size_t i = 0; i < count; i++) {
        struct sorter *sorter = sorters[i];
        size_t rows = sorter->table.count;
        stats->runs += sorter->run_count;
        if (sorter->run_count == 0) {
            struct sort_entry *entries = entries_of(sorter);
            lists[list_count++] = (struct sort_list){entries, entries + rows, rows};
        } else {
            all.tables[chores.count] = &sorter->table;
            all.merges[chores.count++] = plan_merge(sorter, memory / count);
        }
    }

    unsigned threads = sorters[0]->options.threads;
    progress_report(progress, STAGE_SORT, 0, 0);
    radix_sort(lists, list_count, threads);
    for (size_t i = 0; i < count; i++)
        if (sorters[i]->run_count == 0)
            finish_in_memory(sorters[i]);

    /* One merge reports for both: the longer. */
    all.merges[all.merges[1].run_count > all.merges[0].run_count].progress = *progress;
    bool merged = do_chores(chores, threads);
    for (size_t i = 0; i < chores.count; i++)
        if (all.merges[i].passes > stats->merge_passes)
            stats->merge_passes = all.merges[i].passes;
    return merged;
}
