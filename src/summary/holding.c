/* If every row has a variable of its own, a member needs no row, and a certain row no member. Their
 * keys are then their ranks, so that the tree grows at one end. Else a key is a hash. */
#include "summary/holding.h"

#include "base/hash.h"

#include <stdlib.h>

enum { EXPECTED_UNIT = 1 << 20 };

struct member {
    struct event
        event; /* first, so that its address is the member's; a certain one counts 0 times */
    struct member *next_unused;
    /* Unless the rows have their own variables: */
    struct member_row {
        struct counted_row counted;
        struct kept_row kept;
    } row[];
};

void holding_init(struct holding *holding, const struct digest *digest, struct error *err)
{
    *holding = (struct holding){.digest = digest,
                                .tree.least = digest->summary->least,
                                .correlated.epsilon = digest->rules->epsilon,
                                .err = err};
}

void holding_free(struct holding *holding)
{
    for (struct member *member; (member = holding->unused); free(member)) {
        holding->unused = member->next_unused;
        if (!holding->digest->own_variables)
            buffer_free(&member->row->kept.copy);
    }
    event_tree_free(&holding->tree);
    occurrences_free(&holding->occurrences);
    correlated_free(&holding->correlated);
}

static uint64_t expected_of(const struct member *member)
{
    return (uint64_t)(member->event.chance.p * EXPECTED_UNIT);
}

static bool keep_lineage(struct holding *holding, struct member *member, const struct row *row)
{
    member->row->counted.times = 0;
    return keep_row(&member->row->kept, row, table_lends_rows(digest_table(holding->digest))) &&
           occurrences_add(&holding->occurrences, row);
}

static struct member *add_member(struct holding *holding, const struct row *row, uint64_t key,
                                 struct event *nearest)
{
    bool bare = holding->digest->own_variables;
    if (!holding->unused)
        holding->unused = calloc(1, sizeof(struct member) + (bare ? 0 : sizeof(struct member_row)));
    struct member *member = holding->unused;
    if (!member)
        return NULL;
    member->event = (struct event){.key = key, .chance = row->chance, .times = bare};
    if ((!bare && !keep_lineage(holding, member, row)) ||
        !event_tree_add(&holding->tree, &member->event, nearest))
        return NULL;
    holding->unused = member->next_unused;
    holding->members++;
    holding->expected += expected_of(member);
    return member;
}

static bool stands_for(const struct member *member, const struct row *row)
{
    return member->event.chance.p == row->chance.p && member->event.chance.q == row->chance.q &&
           text_equal(row_formula(member->row->kept.row), row_formula(row));
}

static struct member *find_member(struct holding *holding, const struct row *row)
{
    uint64_t bits[2];
    memcpy(bits, &row->chance, sizeof bits);
    for (uint64_t key = hash_mix(hash_mix(hash_padded(row_formula(row)) ^ bits[0]) ^ bits[1]);;
         key++) {
        struct event *nearest = event_tree_nearest(&holding->tree, key);
        if (!nearest || nearest->key != key)
            return add_member(holding, row, key, nearest);
        if (stands_for((struct member *)nearest, row))
            return (struct member *)nearest;
    }
}

static void set_times(struct member *member, uint64_t times)
{
    member->row->counted.times = times;
    member->event.times = member->event.chance.q == 0 ? 0 : times;
    event_tree_touch(&member->event);
}

bool holding_add(struct holding *holding, const struct row *row, uint64_t rank,
                 struct member **member)
{
    bool bare = holding->digest->own_variables;
    *member = NULL;
    if (!bare || !row_is_certain(row)) {
        *member = bare ? add_member(holding, row, rank, event_tree_nearest(&holding->tree, rank))
                       : find_member(holding, row);
        if (!*member)
            return fail_memory(holding->err);
    }
    if (!bare)
        set_times(*member, (*member)->row->counted.times + 1);
    holding->rows++;
    holding->certain_rows += row_is_certain(row);
    return true;
}

void holding_remove(struct holding *holding, struct member *member)
{
    holding->rows--;
    holding->certain_rows -= !member || member->event.chance.q == 0;
    if (!member)
        return;
    if (!holding->digest->own_variables) {
        set_times(member, member->row->counted.times - 1);
        if (member->row->counted.times > 0)
            return;
        occurrences_remove(&holding->occurrences, member->row->kept.row);
        kept_row_clear(&member->row->kept);
    }
    event_tree_remove(&holding->tree, &member->event);
    holding->members--;
    holding->expected -= expected_of(member);
    member->next_unused = holding->unused;
    holding->unused = member;
}

static bool shared_chance(struct holding *holding, struct chance *out)
{
    struct disjunct head = {0};
    struct disjunct *last = &head;
    for (struct event *event = event_tree_first(&holding->tree); event;
         event = event_tree_next(event)) {
        struct member_row *row = ((struct member *)event)->row;
        last = last->next = &row->counted.disjunct;
        last->row = row->kept.row;
    }
    return correlated_at_least(&holding->correlated,
                               &(struct disjunction){.first = head.next, .count = holding->members},
                               holding->tree.least, out, holding->err);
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
    else if (holding->occurrences.repeats > 0)
        return shared_chance(holding, out);
    else if (holding->certain_rows >= least)
        *out = CHANCE_CERTAIN;
    else if (is_all_but_certain(holding))
        *out = (struct chance){1, CHANCE_FLOOR};
    else if (!event_tree_at_least(&holding->tree, least - holding->certain_rows, out))
        return fail_memory(holding->err);
    return true;
}
