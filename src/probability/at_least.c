/* What decompose.c does for a formula's chance, this does for the tally of a poll. The rules are
 * tried in turn, and only the last takes exponential time:
 *
 *   - a single vote has its formula's chance;
 *   - the tallies of components that share no variable are convolved;
 *   - a large poll that is thin, as chains, trees and stars are, goes to eliminate.c;
 *   - one with twins, as a product is, is expanded on how many of them are true;
 *   - otherwise it is expanded on its most used variable.
 *
 * Each component of the whole poll has a budget of its own. Convolutions are not charged in full,
 * so the time may grow with `least`. A tally without shares means that the search has stopped. */
#include "probability/at_least.h"

#include "base/shrink.h"
#include "probability/decompose.h"
#include "probability/distribution.h"
#include "probability/eliminate.h"
#include "probability/fuse.h"
#include "probability/poll_memo.h"
#include "probability/twins.h"

#include <stdlib.h>

enum {
    DEPTH_MAX = 300, /* leaves the stack room for decompose.c */
    LARGE_POLL = 32, /* wires */
    FIRST_WIDTH = 8, /* for a component as a whole, */
    INNER_WIDTH = 4, /* and for what expansions leave of it */
    POLL_STEPS = 12000000,
    POLL_STEPS_A_WIRE = 200,
    TALLY_STEPS = 8,
};

#define STOPPED ((struct tally){0})

struct search {
    struct circuit *circuit;
    struct poll_memo memo;
    unsigned depth;
    bool wide;         /* whether to eliminate all that can be */
    size_t thin_below; /* as in decompose.c */
};

typedef struct tally poll_solver(struct search *search, const struct poll *poll);
static poll_solver tally_of;

static struct tally new_tally(struct search *search, size_t top)
{
    struct tally tally = tally_new(top);
    search->circuit->failed |= !tally.shares;
    search->circuit->steps += TALLY_STEPS;
    return tally;
}

static struct tally discard(struct tally tally)
{
    free(tally.shares);
    return STOPPED;
}

static struct tally tally_of_vote(struct search *search, struct vote vote)
{
    struct chance chance;
    unsigned width = search->wide ? WIDTH_MAX : FIRST_WIDTH;
    if (!decompose_within_budget(search->circuit, vote.wire, width, &chance))
        return STOPPED;
    struct tally tally = new_tally(search, vote.times);
    if (tally.shares && chance.q > 0)
        tally_add(&tally, 0, chance.q);
    if (tally.shares && chance.p > 0)
        tally_add(&tally, vote.times, chance.p);
    return tally;
}

/* By halves, so that few convolutions are wide. Component i has the votes from starts[i] on. */
static struct tally convolve_components(struct search *search, const struct poll *sorted,
                                        const size_t *starts, size_t count, poll_solver *solve)
{
    if (count == 1)
        return solve(search, &(struct poll){sorted->votes + starts[0], starts[1] - starts[0],
                                            sorted->least});
    size_t half = count / 2;
    struct tally a = convolve_components(search, sorted, starts, half, solve);
    if (!a.shares)
        return STOPPED;
    struct tally b = convolve_components(search, sorted, starts + half, count - half, solve);
    struct tally sum =
        b.shares ? new_tally(search, distribution_top(a.end - 1, b.end - 1, sorted->least))
                 : STOPPED;
    if (sum.shares)
        tally_add_product(&sum, &a, &b, sorted->least);
    free(a.shares);
    free(b.shares);
    return sum;
}

/* Of a poll whose sharing was just found. */
static struct tally split(struct search *search, const struct poll *poll, poll_solver *solve)
{
    struct circuit *circuit = search->circuit;
    struct poll sorted = poll_new(circuit, poll->count, poll->least);
    size_t *starts = malloc((poll->count + 1) * sizeof *starts);
    struct tally tally = STOPPED;
    circuit->failed |= !starts;
    if (starts && !circuit->failed) {
        size_t count = 0;
        starts[0] = 0;
        for (uint32_t leader = 0; leader < poll->count; leader++) {
            if (circuit->components[leader].leader != leader)
                continue;
            sorted.votes[sorted.count++] = poll->votes[leader];
            for (uint32_t at = circuit->components[leader].next; at;
                 at = circuit->components[at].next)
                sorted.votes[sorted.count++] = poll->votes[at];
            starts[++count] = sorted.count;
        }
        tally = count ? convolve_components(search, &sorted, starts, count, solve) : STOPPED;
    }
    free(sorted.votes);
    free(starts);
    return tally;
}

/* What a search has learnt up to some point. The memo's polls are made of the circuit's nodes. */
struct learning {
    size_t node_count, memo_bytes;
};

static struct learning learnt_so_far(const struct search *search)
{
    return (struct learning){search->circuit->node_count, search->memo.bytes};
}

/* Adds to `sum` the worlds of one case, in which `poll` is what is left to count. Then forgets what
 * that has taught, if it takes much room. */
static void add_case(struct search *search, struct poll *poll, double weight,
                     struct learning before, struct tally *sum)
{
    struct circuit *circuit = search->circuit;
    poll_tidy(circuit, poll);
    struct tally tally = tally_of(search, poll);
    struct tally scale = tally_of_weight(&weight);
    if (tally.shares)
        tally_add_product(sum, &scale, &tally, poll->least);
    else
        *sum = discard(*sum);
    free(tally.shares);
    size_t node_count = circuit->node_count;
    circuit_trim(circuit, before.node_count);
    if (circuit->node_count < node_count)
        memo_release(&search->memo, before.memo_bytes);
    else
        memo_trim(&search->memo, before.memo_bytes);
}

static struct tally expand_variable(struct search *search, const struct poll *poll, wire variable)
{
    struct circuit *circuit = search->circuit;
    struct poll left = poll_new(circuit, poll->count, poll->least);
    struct tally sum = left.votes ? new_tally(search, poll_top(poll)) : STOPPED;
    for (wire literal = variable; sum.shares && literal <= wire_not(variable); literal++) {
        struct learning before = learnt_so_far(search);
        uint32_t rewriting = circuit_new_rewriting(circuit);
        circuit_replace(circuit, literal, WIRE_TRUE, rewriting);
        left.count = 0;
        for (const struct vote *vote = poll->votes; vote < poll->votes + poll->count; vote++)
            poll_add(&left, circuit_rewrite(circuit, vote->wire, rewriting), vote->times);
        add_case(search, &left, wire_chance(circuit, literal).p, before, &sum);
    }
    free(left.votes);
    return sum;
}

static struct tally expand_twins(struct search *search, const struct poll *poll,
                                 const struct twins *twins)
{
    const struct poll *partners = &twins->partners;
    struct tally cases = tally_of(search, &twins->members);
    struct poll left = poll_new(search->circuit, poll->count, poll->least);
    struct tally sum = cases.shares && left.votes ? new_tally(search, poll_top(poll)) : STOPPED;
    for (size_t k = 0; sum.shares && k < cases.end; k++) {
        left.count = twins->rest.count;
        memcpy(left.votes, twins->rest.votes, left.count * sizeof *left.votes);
        for (size_t i = 0; i < partners->count; i++)
            poll_add(&left, partners->votes[i].wire, (uint64_t)k * partners->votes[i].times);
        add_case(search, &left, cases.shares[k], learnt_so_far(search), &sum);
    }
    free(cases.shares);
    free(left.votes);
    return sum;
}

static struct tally expand(struct search *search, const struct poll *poll, wire pivot)
{
    struct twins twins;
    if (!twins_find(search->circuit, poll, pivot, &twins)) {
        twins_free(&twins);
        return expand_variable(search, poll, pivot);
    }
    struct tally tally = expand_twins(search, poll, &twins);
    twins_free(&twins);
    return tally;
}

static unsigned width_here(const struct search *search)
{
    if (search->wide)
        return WIDTH_MAX;
    return search->depth == 1 ? FIRST_WIDTH : INNER_WIDTH;
}

static struct tally tally_of_component(struct search *search, const struct poll *poll,
                                       const struct sharing *sharing)
{
    if (sharing->size >= SHRUNK(LARGE_POLL) && sharing->size < search->thin_below) {
        struct tally tally = new_tally(search, poll_top(poll));
        if (!tally.shares || eliminate_tally(search->circuit, poll, width_here(search), &tally))
            return tally;
        free(tally.shares);
        search->thin_below = sharing->size - sharing->size / 4;
    }
    struct tally tally = expand(search, poll, sharing->pivot);
    if (tally.shares && search->depth > 1 && !memo_add(&search->memo, poll, &tally))
        search->circuit->failed = true;
    return tally;
}

static struct tally copy_tally(struct search *search, const struct tally *tally)
{
    struct tally copy = *tally;
    copy.shares = new_tally(search, tally->end - 1).shares;
    if (copy.shares)
        memcpy(copy.shares, tally->shares, tally->end * sizeof *tally->shares);
    return copy;
}

static struct tally tally_of(struct search *search, const struct poll *poll)
{
    if (search->depth > DEPTH_MAX || circuit_is_spent(search->circuit))
        return STOPPED;
    if (poll->count < 2)
        return tally_of_vote(search, poll->count ? poll->votes[0] : (struct vote){WIRE_FALSE, 0});
    const struct tally *known = memo_find(&search->memo, poll);
    if (known)
        return copy_tally(search, known);
    struct sharing sharing;
    poll_sharing(search->circuit, poll, &sharing);
    size_t thin_below = search->thin_below;
    search->depth++;
    struct tally tally = sharing.component_count == 1 ? tally_of_component(search, poll, &sharing)
                                                      : split(search, poll, tally_of);
    search->depth--;
    search->thin_below = thin_below;
    return tally;
}

static struct tally attempt(struct search *search, const struct poll *poll, size_t wires, bool wide)
{
    size_t node_count = search->circuit->node_count;
    search->wide = wide;
    circuit_allow(search->circuit, POLL_STEPS + (uint64_t)POLL_STEPS_A_WIRE * wires);
    struct tally tally = tally_of(search, poll);
    memo_release(&search->memo, 0);
    circuit_release(search->circuit, node_count);
    return tally;
}

/* Of a component of the whole poll, whose votes it may rewrite. Wide potentials are slow, so they
 * are the last resort. */
static struct tally tally_on_own_budget(struct search *search, const struct poll *component)
{
    struct poll poll = *component;
    struct sharing sharing = {0};
    if (poll.count > 1)
        poll_sharing(search->circuit, &poll, &sharing);
    if (poll.count > 1 && sharing.size >= SHRUNK(LARGE_POLL))
        fuse_variables(search->circuit, &poll);
    struct tally tally = attempt(search, &poll, sharing.size, false);
    return tally.shares ? tally : attempt(search, &poll, sharing.size, true);
}

bool at_least_chance(struct circuit *circuit, const struct poll *poll, struct chance *out)
{
    struct search search = {.circuit = circuit, .thin_below = SIZE_MAX};
    struct sharing sharing;
    poll_sharing(circuit, poll, &sharing);
    struct tally tally = split(&search, poll, tally_on_own_budget);
    bool solved = tally.shares && !circuit->failed;
    if (solved)
        *out = tally_chance(&tally, poll->least);
    free(tally.shares);
    memo_free(&search.memo);
    return solved;
}
