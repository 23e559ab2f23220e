/* What one loading thread has to itself. */
#ifndef TPJOIN_LOAD_LOADER_STATE_H
#define TPJOIN_LOAD_LOADER_STATE_H

#include "load/groups.h"
#include "load/load.h"
#include "load/stated_rows.h"
#include "theta/filter.h"

struct loader {
    const struct load *load;
    const struct input_layout *layout;
    const struct groups *groups; /* that its rows go to, if any */
    struct stated_rows *stated;
    unsigned thread;
    struct bin *bin;
    struct theta_reader *theta;
    struct lineage_reader *lineage;
    /* NULL without --where and --until-next. */
    struct filter_reader *filter, *twin_filter;
    struct theta_reader *group_key;
    struct buffer name;   /* starts with the naming's stem */
    uint64_t spelled;     /* the row number that ends it, or 0 */
    struct buffer weight; /* of a scaled alternative */
    struct csv_batch batch;
    struct group_batch released;
    uint64_t ticket, rows_before;
    struct buffer bad_rows;
    struct load_result result;
    struct error err;
};

/* For one that has its load and layout. loader_close must follow, even after a failure. */
bool loader_open(struct loader *loader);
/* Adds what it saw to the sum and the conditions. One thread at a time. */
void loader_close(struct loader *loader, struct load_result *sum);

/* The number, as a row, of a record of its batch. */
static inline uint64_t loader_number(const struct loader *loader, size_t record)
{
    return loader->batch.numbers ? loader->batch.numbers[record] : loader->rows_before + record + 1;
}

/* Says that nothing depends on a record of its batch. */
static inline void loader_drop(struct loader *loader, const struct csv_record *record)
{
    loader->batch.records[record - loader->batch.records].count = 0;
}

static inline bool loader_rules_out(struct loader *loader, const struct csv_record *record,
                                    const struct text *cells)
{
    return loader->filter && filter_rules_out(loader->filter, cells, record->line);
}

#endif
