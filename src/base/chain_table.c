#include "base/chain_table.h"

#include <stdlib.h>

enum { FIRST_CHAINS = 16 };

static void insert(struct chain_table *table, struct chain_link *link)
{
    LIST_INSERT_HEAD(&table->buckets[link->hash & (table->size - 1)], link, in_bucket);
}

static bool grow(struct chain_table *table)
{
    struct chain_table grown = {.size = table->size ? 4 * table->size : FIRST_CHAINS,
                                .count = table->count};
    grown.buckets = calloc(grown.size, sizeof *grown.buckets);
    if (!grown.buckets)
        return false;
    for (size_t i = 0; i < table->size; i++) {
        for (struct chain_link *link = LIST_FIRST(&table->buckets[i]), *next; link; link = next) {
            next = LIST_NEXT(link, in_bucket);
            insert(&grown, link);
        }
    }
    free(table->buckets);
    *table = grown;
    return true;
}

bool chain_table_add(struct chain_table *table, struct chain_link *link, uint64_t hash)
{
    if (table->count == table->size && !grow(table))
        return false;
    link->hash = hash;
    insert(table, link);
    table->count++;
    return true;
}

void chain_table_remove(struct chain_table *table, struct chain_link *link)
{
    LIST_REMOVE(link, in_bucket);
    table->count--;
}

void chain_table_free(struct chain_table *table)
{
    free(table->buckets);
}
