/* A certain row needs no member, but to check a lone variable's p against its other rows.
 *
 * If every row has a variable of its own, a member needs no row. Their
 * keys are then their ranks, so that the tree grows at one end. Else a key is a hash, and the
 * tree also serves to find a member. */
#include "summary/holding.h"

#include <stdlib.h>

enum { EXPECTED_UNIT = 1 << 20 };

struct holding_member {
    /* First, so that its address is the member's. A certain one counts 0 times. */
    struct event event;
    size_t place; /* among the waiting, plus 1; 0 in the tree */
    /* Unless the rows have their own variables: */
    struct member_row {
        struct counted_row counted;
        struct kept_row kept;
        struct bundled_row *bundled;
    } row[];
};

void holding_init(struct holding *holding, const struct digest *digest, struct error *err)
{
    *holding = (struct holding){.digest = digest,
                                .occurrences.open_only = true,
                                .correlated.epsilon = digest->rules->epsilon,
                                .err = err};
    holding->pool.item_size =
        sizeof(struct holding_member) + (digest->own_variables ? 0 : sizeof(struct member_row));
    event_tree_init(&holding->tree, digest->summary->least);
    bundles_init(&holding->bundles, CONNECT_OR);
}

static void free_row(void *member)
{
    buffer_free(&((struct holding_member *)member)->row->kept.copy);
}

void holding_free(struct holding *holding)
{
    pool_free(&holding->pool, holding->digest->own_variables ? NULL : free_row);
    free((void *)holding->waiting);
    event_tree_free(&holding->tree);
    occurrences_free(&holding->occurrences);
    bundles_free(&holding->bundles);
    correlated_free(&holding->correlated);
}

static uint64_t expected_of(const struct holding_member *member)
{
    return (uint64_t)(member->event.chance.p * EXPECTED_UNIT);
}

static struct holding_member *new_member(struct holding *holding, const struct row *row,
                                         uint64_t key)
{
    struct holding_member *member = pool_take(&holding->pool);
    if (member) {
        member->event = (struct event){.key = key, .chance = row_chance(row), .times = 1};
        member->place = 0;
        holding->members++;
        holding->expected += expected_of(member);
    }
    return member;
}

static void close_gaps(struct holding *holding)
{
    size_t kept = 0;
    for (size_t i = 0; i < holding->waiting_count; i++) {
        struct holding_member *member = holding->waiting[kept] = holding->waiting[i];
        if (member)
            member->place = ++kept;
    }
    holding->waiting_count = kept;
}

static struct holding_member *add_waiting(struct holding *holding, const struct row *row,
                                          uint64_t rank)
{
    if (holding->waiting_count > 2 * holding->members)
        close_gaps(holding);
    if (holding->waiting_count == holding->waiting_capacity &&
        !array_grow((void *)&holding->waiting, &holding->waiting_capacity,
                    holding->waiting_count + 1, sizeof(struct holding_member *)))
        return NULL;
    struct holding_member *member = new_member(holding, row, rank);
    if (member) {
        holding->waiting[holding->waiting_count] = member;
        member->place = ++holding->waiting_count;
    }
    return member;
}

static bool plant_waiting(struct holding *holding)
{
    struct event_tree *tree = &holding->tree;
    for (size_t i = 0; i < holding->waiting_count; i++) {
        struct holding_member *member = holding->waiting[i];
        if (!member)
            continue;
        if (!event_tree_add(tree, &member->event, event_tree_nearest(tree, member->event.key)))
            return false;
        member->place = 0;
        holding->waiting[i] = NULL;
    }
    holding->waiting_count = 0;
    return true;
}

static bool bundle_member(struct holding *holding, struct member_row *row)
{
    row->bundled = holding->bundled ? bundles_add(&holding->bundles, &row->kept, BRANCH_A) : NULL;
    return !holding->bundled || row->bundled;
}

static struct holding_member *add_lineage(struct holding *holding, const struct row *row,
                                          uint64_t key, struct event *nearest)
{
    struct holding_member *member = new_member(holding, row, key);
    if (!member ||
        !keep_row(&member->row->kept, row, table_lends_rows(digest_table(holding->digest))) ||
        !occurrences_add(&holding->occurrences, row) || !bundle_member(holding, member->row) ||
        !event_tree_add(&holding->tree, &member->event, nearest))
        return NULL;
    member->row->counted.times = 0;
    return member;
}

static struct holding_member *find_member(struct holding *holding, const struct row *row)
{
    for (uint64_t key = event_hash(row);; key++) {
        struct event *nearest = event_tree_nearest(&holding->tree, key);
        if (!nearest || nearest->key != key)
            return add_lineage(holding, row, key, nearest);
        if (same_event(((struct holding_member *)nearest)->row->kept.row, row))
            return (struct holding_member *)nearest;
    }
}

static void set_times(struct holding_member *member, uint64_t times)
{
    member->row->counted.times = times;
    member->event.times = member->event.chance.q == 0 ? 0 : times;
    event_tree_touch(&member->event);
}

bool holding_add(struct holding *holding, const struct row *row, uint64_t rank,
                 struct holding_member **member)
{
    bool bare = holding->digest->own_variables;
    *member = NULL;
    if (!row_is_certain(row) || (!bare && row_shape(row) == SHAPE_VARIABLE)) {
        *member = bare ? add_waiting(holding, row, rank) : find_member(holding, row);
        if (!*member)
            return fail_memory(holding->err);
    }
    if (!bare && *member)
        set_times(*member, (*member)->row->counted.times + 1);
    holding->rows++;
    holding->loose_rows += !*member;
    holding->certain_rows += row_chance(row).q == 0;
    return true;
}

void holding_remove(struct holding *holding, struct holding_member *member)
{
    holding->rows--;
    holding->loose_rows -= !member;
    holding->certain_rows -= !member || member->event.chance.q == 0;
    if (!member)
        return;
    if (!holding->digest->own_variables) {
        set_times(member, member->row->counted.times - 1);
        if (member->row->counted.times > 0)
            return;
        occurrences_remove(&holding->occurrences, member->row->kept.row);
        if (member->row->bundled)
            bundles_remove(&holding->bundles, member->row->bundled);
        kept_row_clear(&member->row->kept);
    }
    if (member->place)
        holding->waiting[member->place - 1] = NULL;
    else
        event_tree_remove(&holding->tree, &member->event);
    holding->members--;
    holding->bundled &= holding->members > 0;
    holding->expected -= expected_of(member);
    pool_give(&holding->pool, member);
}

static bool bundle_members(struct holding *holding)
{
    holding->bundled = true;
    for (struct event *event = event_tree_first(&holding->tree); event;
         event = event_tree_next(event))
        if (!bundle_member(holding, ((struct holding_member *)event)->row))
            return fail_memory(holding->err);
    return true;
}

static bool shared_chance(struct holding *holding, struct chance *out)
{
    bool solved = false;
    if (holding->tree.least == 1 && bundles_pay(holding->members, 0) &&
        !((holding->bundled || bundle_members(holding)) &&
          bundles_chance(&holding->bundles, out, &solved, holding->err)))
        return false;
    if (solved)
        return true;
    struct disjunct head = {0};
    struct disjunct *last = &head;
    for (struct event *event = event_tree_first(&holding->tree); event;
         event = event_tree_next(event)) {
        struct member_row *row = ((struct holding_member *)event)->row;
        last = last->next = &row->counted.disjunct;
        *last = disjunct_of(row->kept.row, NULL);
    }
    return correlated_at_least(&holding->correlated,
                               &(struct disjunction){.first = head.next, .count = holding->members},
                               holding->tree.least - holding->loose_rows, out, holding->err);
}

/* Chernoff's bound: where m are expected, fewer than n are true with a chance below
 * exp(-(m - n)^2 / 2m). At exp(-50), no digit of p can tell. */
static bool is_all_but_certain(const struct holding *holding)
{
    double expected = (double)holding->expected / EXPECTED_UNIT;
    double surplus = expected - (double)holding->tree.least;
    return surplus > 0 && surplus * surplus > 100 * expected;
}

bool holding_chance(struct holding *holding, struct chance *out)
{
    size_t least = holding->tree.least;
    if (holding->rows < least)
        *out = CHANCE_IMPOSSIBLE;
    else if (holding->occurrences.repeats > 0 && holding->loose_rows < least)
        return shared_chance(holding, out);
    else if (holding->certain_rows >= least)
        *out = CHANCE_CERTAIN;
    else if (is_all_but_certain(holding))
        *out = (struct chance){1, CHANCE_FLOOR};
    else if (!plant_waiting(holding) ||
             !event_tree_at_least(&holding->tree, least - holding->certain_rows, out))
        return fail_memory(holding->err);
    return true;
}
