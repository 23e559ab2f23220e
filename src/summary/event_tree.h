/* The distribution of the count of a changing set of independent events, in O(log n) a change.
 *
 * It is a crit-bit tree over the events' keys, with each subtree's distribution at its root. Its
 * shape follows from the set alone, so the same set gives the same bits wherever a thread began. A
 * change only marks its path as stale, and so costs little while nobody asks. */
#ifndef TPJOIN_SUMMARY_EVENT_TREE_H
#define TPJOIN_SUMMARY_EVENT_TREE_H

#include "base/chance.h"
#include "base/pool.h"

struct event_fork;

/* What forks and events have in common. */
struct event_node {
    struct event_fork *parent;
    int bit; /* the highest in which the keys below differ; -1 for an event */
};

/* The caller owns it. */
struct event {
    struct event_node node; /* first, so that its address is the event's */
    uint64_t key;
    struct chance chance;
    uint64_t times; /* that it counts if it is true; may be 0 */
};

struct event_tree {
    size_t least; /* at which the distributions are cut off */
    struct event_node *root;
    struct item_pool forks;
};

void event_tree_init(struct event_tree *tree, size_t least);
void event_tree_free(struct event_tree *tree);

/* The event with the key if there is one, else any whose key agrees in the most leading bits. NULL
 * if the tree is empty. */
struct event *event_tree_nearest(const struct event_tree *tree, uint64_t key);
/* Adds an event with a new key, given the nearest. False if memory is short. */
bool event_tree_add(struct event_tree *tree, struct event *event, struct event *nearest);
void event_tree_remove(struct event_tree *tree, struct event *event);
/* After a change of its `times`. */
void event_tree_touch(struct event *event);

/* In the order of the keys; NULL at the end. */
struct event *event_tree_first(const struct event_tree *tree);
struct event *event_tree_next(const struct event *event);

/* The chance that the true events count k or more, for k from 1 to `least`, where all together
 * count k or more. No event that counts may be certain. False if memory is short. */
bool event_tree_at_least(struct event_tree *tree, size_t k, struct chance *out);

#endif
