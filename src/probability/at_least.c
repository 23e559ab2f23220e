/* What decompose.c does for a formula's chance, this does for the histogram of a poll. The rules
 * are tried in turn, and only the last takes exponential time:
 *
 *   - a single vote has its formula's chance;
 *   - the histograms of components that share no variable are convolved;
 *   - a large poll that is thin, as chains, trees and stars are, goes to eliminate.c;
 *   - one with twins, as a product is, is expanded on how many of them are true;
 *   - otherwise it is expanded on its most used variable, or group of alternatives.
 *
 * Each component of the whole poll has a budget of its own. Convolutions are not charged in full,
 * so the time may grow with `least`. A histogram without shares says that the search stopped. */
#include "probability/at_least.h"

#include "base/shrink.h"
#include "probability/decompose.h"
#include "probability/distribution.h"
#include "probability/eliminate.h"
#include "probability/fuse.h"
#include "probability/group_cases.h"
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
    HISTOGRAM_STEPS = 8,
};

#define STOPPED ((struct histogram){0})

struct poll_search {
    struct circuit *circuit;
    struct poll_memo memo;
    unsigned depth;
    bool wide;         /* whether to eliminate all that can be */
    size_t thin_below; /* as in decompose.c */
};

typedef struct histogram poll_solver(struct poll_search *search, const struct poll *poll);
static poll_solver histogram_of;

static struct histogram new_histogram(struct poll_search *search, size_t top)
{
    struct histogram histogram = histogram_new(top);
    search->circuit->failed |= !histogram.shares;
    search->circuit->steps += HISTOGRAM_STEPS;
    return histogram;
}

static struct histogram discard(struct histogram histogram)
{
    free(histogram.shares);
    return STOPPED;
}

static struct histogram histogram_of_vote(struct poll_search *search, struct vote vote)
{
    struct chance chance;
    unsigned width = search->wide ? WIDTH_MAX : FIRST_WIDTH;
    if (!decompose_within_budget(search->circuit, vote.wire, width, &chance))
        return STOPPED;
    struct histogram histogram = new_histogram(search, vote.times);
    if (histogram.shares && chance.q > 0)
        histogram_add(&histogram, 0, chance.q);
    if (histogram.shares && chance.p > 0)
        histogram_add(&histogram, vote.times, chance.p);
    return histogram;
}

/* By halves, so that few convolutions are wide. Component i has the votes from starts[i] on. */
static struct histogram convolve_components(struct poll_search *search, const struct poll *sorted,
                                            const size_t *starts, size_t count, poll_solver *solve)
{
    if (count == 1)
        return solve(search, &(struct poll){sorted->votes + starts[0], starts[1] - starts[0],
                                            sorted->least});
    size_t half = count / 2;
    search->depth++;
    struct histogram a = convolve_components(search, sorted, starts, half, solve);
    struct histogram b =
        a.shares ? convolve_components(search, sorted, starts + half, count - half, solve)
                 : STOPPED;
    search->depth--;
    struct histogram sum =
        b.shares ? new_histogram(search, distribution_top(a.end - 1, b.end - 1, sorted->least))
                 : STOPPED;
    if (sum.shares)
        histogram_add_product(&sum, &a, &b, sorted->least);
    free(a.shares);
    free(b.shares);
    return sum;
}

/* Of a poll whose sharing was just found. */
static struct histogram split(struct poll_search *search, const struct poll *poll,
                              poll_solver *solve)
{
    struct circuit *circuit = search->circuit;
    struct poll sorted = poll_new(circuit, poll->count, poll->least);
    size_t *starts = malloc((poll->count + 1) * sizeof *starts);
    struct histogram histogram = STOPPED;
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
        histogram = count ? convolve_components(search, &sorted, starts, count, solve) : STOPPED;
    }
    free(sorted.votes);
    free(starts);
    return histogram;
}

/* What a search has learnt up to some point. The memo's polls are made of the circuit's nodes. */
struct learning {
    size_t node_count, memo_bytes;
};

static struct learning learnt_so_far(const struct poll_search *search)
{
    return (struct learning){search->circuit->node_count, search->memo.bytes};
}

/* Adds to `sum` the worlds of one case, in which the tidy `poll` is what is left to count. Then
 * forgets what that has taught, if it takes much room. */
static void add_case(struct poll_search *search, const struct poll *poll, double weight,
                     struct learning before, struct histogram *sum)
{
    struct circuit *circuit = search->circuit;
    struct histogram histogram = histogram_of(search, poll);
    struct histogram scale = histogram_of_weight(&weight);
    if (histogram.shares)
        histogram_add_product(sum, &scale, &histogram, poll->least);
    else
        *sum = discard(*sum);
    free(histogram.shares);
    if (circuit_trim(circuit, before.node_count))
        memo_release(&search->memo, before.memo_bytes);
    else
        memo_trim(&search->memo, before.memo_bytes);
}

static struct histogram expand_variable(struct poll_search *search, const struct poll *poll,
                                        wire variable)
{
    struct circuit *circuit = search->circuit;
    struct poll left = poll_new(circuit, poll->count, poll->least);
    struct histogram sum = left.votes ? new_histogram(search, poll_top(poll)) : STOPPED;
    for (wire literal = variable; sum.shares && literal <= wire_not(variable); literal++) {
        struct learning before = learnt_so_far(search);
        uint32_t rewriting = circuit_new_rewriting(circuit);
        circuit_replace(circuit, literal, WIRE_TRUE, rewriting);
        poll_rewrite(circuit, poll, rewriting, &left);
        add_case(search, &left, wire_chance(circuit, literal).p, before, &sum);
    }
    free(left.votes);
    return sum;
}

struct case_histogram {
    struct poll_search *search;
    size_t memo_bytes; /* before the first case */
    struct histogram sum;
};

static bool add_group_case(void *context, const struct poll *left, double weight)
{
    struct case_histogram *cases = context;
    add_case(cases->search, left, weight, learnt_so_far(cases->search), &cases->sum);
    return cases->sum.shares != NULL;
}

static void forget_cases(void *context)
{
    struct case_histogram *cases = context;
    memo_release(&cases->search->memo, cases->memo_bytes);
}

static struct histogram expand_alternatives(struct poll_search *search, const struct poll *poll,
                                            const struct circuit_group *group)
{
    struct case_histogram cases = {search, search->memo.bytes,
                                   new_histogram(search, poll_top(poll))};
    search->depth += expansion_depth(group);
    bool solved = cases.sum.shares &&
                  expand_group(search->circuit, poll, group,
                               (struct case_solver){add_group_case, forget_cases, &cases});
    search->depth -= expansion_depth(group);
    return solved ? cases.sum : discard(cases.sum);
}

static struct histogram expand_twins(struct poll_search *search, const struct poll *poll,
                                     const struct twins *twins)
{
    const struct poll *partners = &twins->partners;
    struct histogram cases = histogram_of(search, &twins->members);
    struct poll left = poll_new(search->circuit, poll->count, poll->least);
    struct histogram sum =
        cases.shares && left.votes ? new_histogram(search, poll_top(poll)) : STOPPED;
    for (size_t k = 0; sum.shares && k < cases.end; k++) {
        left.count = twins->rest.count;
        memcpy(left.votes, twins->rest.votes, left.count * sizeof *left.votes);
        for (size_t i = 0; i < partners->count; i++)
            poll_add(&left, partners->votes[i].wire, (uint64_t)k * partners->votes[i].times);
        poll_tidy(search->circuit, &left);
        add_case(search, &left, cases.shares[k], learnt_so_far(search), &sum);
    }
    free(cases.shares);
    free(left.votes);
    return sum;
}

static struct histogram expand(struct poll_search *search, const struct poll *poll, wire pivot)
{
    struct twins twins;
    if (!twins_find(search->circuit, poll, pivot, &twins)) {
        twins_free(&twins);
        const struct circuit_group *group = group_at(search->circuit, pivot);
        return group ? expand_alternatives(search, poll, group)
                     : expand_variable(search, poll, pivot);
    }
    struct histogram histogram = expand_twins(search, poll, &twins);
    twins_free(&twins);
    return histogram;
}

static unsigned width_here(const struct poll_search *search)
{
    if (search->wide)
        return WIDTH_MAX;
    return search->depth == 1 ? FIRST_WIDTH : INNER_WIDTH;
}

static struct histogram histogram_of_component(struct poll_search *search, const struct poll *poll,
                                               const struct sharing *sharing)
{
    if (sharing->size >= SHRUNK(LARGE_POLL) && sharing->size < search->thin_below) {
        struct histogram histogram = new_histogram(search, poll_top(poll));
        if (!histogram.shares ||
            eliminate_histogram(search->circuit, poll, width_here(search), &histogram))
            return histogram;
        free(histogram.shares);
        search->thin_below = sharing->size - sharing->size / 4;
    }
    struct histogram histogram = expand(search, poll, sharing->pivot);
    if (histogram.shares && search->depth > 1 && !memo_add(&search->memo, poll, &histogram))
        search->circuit->failed = true;
    return histogram;
}

static struct histogram copy_histogram(struct poll_search *search,
                                       const struct histogram *histogram)
{
    struct histogram copy = *histogram;
    copy.shares = new_histogram(search, histogram->end - 1).shares;
    if (copy.shares)
        memcpy(copy.shares, histogram->shares, histogram->end * sizeof *histogram->shares);
    return copy;
}

static struct histogram histogram_of(struct poll_search *search, const struct poll *poll)
{
    if (search->depth > DEPTH_MAX || circuit_is_spent(search->circuit))
        return STOPPED;
    if (poll->count < 2)
        return histogram_of_vote(search,
                                 poll->count ? poll->votes[0] : (struct vote){WIRE_FALSE, 0});
    const struct histogram *known = memo_find(&search->memo, poll);
    if (known)
        return copy_histogram(search, known);
    struct sharing sharing;
    poll_sharing(search->circuit, poll, &sharing);
    size_t thin_below = search->thin_below;
    search->depth++;
    struct histogram histogram = sharing.component_count == 1
                                     ? histogram_of_component(search, poll, &sharing)
                                     : split(search, poll, histogram_of);
    search->depth--;
    search->thin_below = thin_below;
    return histogram;
}

static struct histogram attempt(struct poll_search *search, const struct poll *poll, size_t wires,
                                bool wide)
{
    size_t node_count = search->circuit->node_count;
    unsigned depth = search->depth;
    search->depth = 0; /* so that its place among the components makes no difference */
    search->wide = wide;
    circuit_allow(search->circuit, POLL_STEPS + (uint64_t)POLL_STEPS_A_WIRE * wires +
                                       steps_for_groups(search->circuit));
    struct histogram histogram = histogram_of(search, poll);
    search->depth = depth;
    memo_release(&search->memo, 0);
    circuit_release(search->circuit, node_count);
    return histogram;
}

/* Of a component of the whole poll, whose votes it may rewrite. Wide potentials are slow, so they
 * are the last resort. */
static struct histogram histogram_on_own_budget(struct poll_search *search,
                                                const struct poll *component)
{
    struct poll poll = *component;
    struct sharing sharing = {0};
    if (poll.count > 1)
        poll_sharing(search->circuit, &poll, &sharing);
    if (poll.count > 1 && sharing.size >= SHRUNK(LARGE_POLL))
        fuse_variables(search->circuit, &poll);
    struct histogram histogram = attempt(search, &poll, sharing.size, false);
    return histogram.shares ? histogram : attempt(search, &poll, sharing.size, true);
}

bool at_least_chance(struct circuit *circuit, const struct poll *poll, struct chance *out)
{
    struct poll_search search = {.circuit = circuit, .thin_below = SIZE_MAX};
    struct sharing sharing;
    poll_sharing(circuit, poll, &sharing);
    struct histogram histogram = split(&search, poll, histogram_on_own_budget);
    bool solved = histogram.shares && !circuit->failed;
    if (solved)
        *out = histogram_chance(&histogram, poll->least);
    free(histogram.shares);
    memo_free(&search.memo);
    return solved;
}
