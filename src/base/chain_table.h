/* A chained hash table of items that their user owns, any number of which may have one hash.
 * Adding and removing take constant time. glibc's hsearch cannot remove. */
#ifndef TPJOIN_BASE_CHAIN_TABLE_H
#define TPJOIN_BASE_CHAIN_TABLE_H
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/queue.h>

/* The first member of an item. */
struct chain_link {
    LIST_ENTRY(chain_link) in_bucket;
    uint64_t hash;
};

/* Empty if zeroed. */
struct chain_table {
    LIST_HEAD(chain_bucket, chain_link) * buckets;
    size_t size, count;
};

/* False if memory is short. */
bool chain_table_add(struct chain_table *table, struct chain_link *link, uint64_t hash);
void chain_table_remove(struct chain_table *table, struct chain_link *link);
void chain_table_free(struct chain_table *table);

static inline struct chain_link *chain_from(struct chain_link *link, uint64_t hash)
{
    while (link && link->hash != hash)
        link = LIST_NEXT(link, in_bucket);
    return link;
}

/* The items with one hash, in no order; NULL after the last. */
static inline struct chain_link *chain_first(const struct chain_table *table, uint64_t hash)
{
    return table->size ? chain_from(LIST_FIRST(&table->buckets[hash & (table->size - 1)]), hash)
                       : NULL;
}

static inline struct chain_link *chain_next(const struct chain_link *link)
{
    return chain_from(LIST_NEXT(link, in_bucket), link->hash);
}

#endif
