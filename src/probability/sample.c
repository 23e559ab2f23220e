/* By Hoeffding's inequality, n worlds miss by more than eps with a chance of at most
 * 2 exp(-2 n eps^2), which is 1e-9 at n = 10.71 / eps^2. The bound carries over to products and
 * complements of independent estimates, so a join may combine those of its rows. A window that
 * holds such rows may be sampled in its turn; twice that n leaves room for both errors.
 *
 * The bits of a word are 64 worlds. All is integer arithmetic from a given seed. */
#include "probability/sample.h"

#include "base/hash.h"
#include "probability/group_cases.h"

#include <stdlib.h>

#define WORLDS_AT_EPSILON_1 21.42
#define WORK_MAX 3e11 /* word operations: some minutes */
enum { WORLDS_A_ROUND = 64, DRAW_WORK = 16, VOTE_WORK = 32 };

/* An alternative is drawn in the worlds in which no earlier one of its group is true. */
struct drawn_alternative {
    uint32_t place; /* among the nodes */
    bool first;
    struct chance chance; /* in those worlds */
};

struct sampler {
    const struct circuit *circuit;
    const struct poll *poll;
    const wire *nodes; /* from poll_list */
    size_t count;
    uint64_t *values; /* one for each of the nodes */
    uint64_t counter;
    struct drawn_alternative *alternatives; /* group by group */
    size_t alternative_count;
};

static uint64_t random_word(struct sampler *sampler)
{
    sampler->counter += 0x9E3779B97F4A7C15U;
    return hash_mix(hash_mix(sampler->counter));
}

/* Each world compares a random fraction with the probability, bit by bit until they differ. */
static uint64_t draw(struct sampler *sampler, struct chance chance)
{
    bool likely = chance.p > chance.q;
    uint64_t threshold = (uint64_t)((likely ? chance.q : chance.p) * 0x1p64);
    uint64_t below = 0;
    for (uint64_t tied = UINT64_MAX; tied && threshold; threshold <<= 1) {
        uint64_t parting = tied & random_word(sampler);
        below |= threshold >> 63 ? parting : 0;
        tied ^= parting;
    }
    return likely ? ~below : below;
}

static uint64_t value_of(const struct sampler *sampler, wire w)
{
    return sampler->values[node_at(sampler->circuit, w)->note] ^ -(uint64_t)(w & 1);
}

static void list_alternatives(struct sampler *sampler, struct circuit *circuit,
                              const struct circuit_group *group)
{
    size_t begin = sampler->alternative_count;
    for (wire at = first_met(circuit, group); at; at = next_met(circuit, at))
        sampler->alternatives[sampler->alternative_count++] = (struct drawn_alternative){
            node_at(circuit, at)->note, false, node_at(circuit, at)->chance};
    sampler->alternatives[begin].first = true;
    double later = chance_of_met(circuit, group).q;
    for (size_t i = sampler->alternative_count; i-- > begin;) {
        struct chance *chance = &sampler->alternatives[i].chance;
        double open = chance->p + later;
        *chance = (struct chance){chance->p / open, later / open};
        later = open;
    }
}

static void draw_alternatives(struct sampler *sampler)
{
    uint64_t open = 0;
    for (size_t i = 0; i < sampler->alternative_count; i++) {
        const struct drawn_alternative *alternative = &sampler->alternatives[i];
        open = alternative->first ? UINT64_MAX : open;
        sampler->values[alternative->place] = open ? open & draw(sampler, alternative->chance) : 0;
        open ^= sampler->values[alternative->place];
    }
}

/* Gives every node its value in a round of new worlds. */
static void play_round(struct sampler *sampler)
{
    const struct circuit *circuit = sampler->circuit;
    draw_alternatives(sampler);
    for (size_t i = 0; i < sampler->count; i++) {
        const struct circuit_node *node = node_at(circuit, sampler->nodes[i]);
        if (node->group)
            continue;
        uint64_t value = node->count ? UINT64_MAX : draw(sampler, node->chance);
        for (uint32_t j = 0; j < node->count; j++)
            value &= value_of(sampler, circuit->inputs[node->first + j]);
        sampler->values[i] = value;
    }
}

/* The worlds of the round in which the poll reaches its `least`. */
static uint64_t count_votes(const struct sampler *sampler)
{
    const struct poll *poll = sampler->poll;
    if (poll->count == 1 && poll->votes[0].times == poll->least)
        return value_of(sampler, poll->votes[0].wire);
    uint64_t counts[WORLDS_A_ROUND] = {0};
    uint64_t reached = 0;
    for (const struct vote *vote = poll->votes; vote < poll->votes + poll->count; vote++) {
        for (uint64_t left = value_of(sampler, vote->wire) & ~reached; left; left &= left - 1) {
            int world = __builtin_ctzll(left);
            counts[world] += vote->times;
            reached |= (uint64_t)(counts[world] >= poll->least) << world;
        }
    }
    return reached;
}

static double rounds_for(double epsilon)
{
    return WORLDS_AT_EPSILON_1 / (epsilon * epsilon) / WORLDS_A_ROUND + 1;
}

static bool check_work(const struct sampler *sampler, struct error *err)
{
    double epsilon = sampler->circuit->epsilon;
    double work = (double)(sampler->poll->count - 1) * VOTE_WORK;
    for (size_t i = 0; i < sampler->count; i++) {
        uint32_t inputs = node_at(sampler->circuit, sampler->nodes[i])->count;
        work += inputs ? inputs : DRAW_WORK;
    }
    if (rounds_for(epsilon) * work <= WORK_MAX)
        return true;
    double feasible = 0.1;
    while (rounds_for(feasible / 10) * work <= WORK_MAX)
        feasible /= 10;
    return fail_system(err,
                       "a lineage is past the work budget, and sampling it to within %g would take "
                       "too long; raise --approx=EPS, for example to --approx=%g",
                       epsilon, feasible);
}

/* An outcome that was never seen counts as half a world, since nothing proves it impossible. */
static double share(uint64_t seen, uint64_t worlds)
{
    double count = seen == 0 ? 0.5 : seen == worlds ? (double)worlds - 0.5 : (double)seen;
    return count / (double)worlds;
}

static struct chance play_rounds(struct sampler *sampler, struct circuit *circuit)
{
    for (size_t i = 0; i < sampler->count; i++)
        if (leads_group(circuit, sampler->nodes[i]))
            list_alternatives(sampler, circuit, group_at(circuit, sampler->nodes[i]));
    uint64_t rounds = (uint64_t)rounds_for(circuit->epsilon);
    uint64_t hits = 0;
    for (uint64_t round = 0; round < rounds; round++) {
        play_round(sampler);
        hits += (uint64_t)__builtin_popcountll(count_votes(sampler));
    }
    uint64_t worlds = rounds * WORLDS_A_ROUND;
    return (struct chance){share(hits, worlds), share(worlds - hits, worlds)};
}

bool sample_chance(struct circuit *circuit, const struct poll *poll, uint64_t seed,
                   struct chance *out, struct error *err)
{
    size_t base = circuit->height;
    poll_list(circuit, poll);
    if (circuit->failed)
        return fail_memory(err);
    struct sampler sampler = {circuit, poll, circuit->stack + base, circuit->height - base,
                              .counter = seed};
    circuit->height = base;
    if (!check_work(&sampler, err))
        return false;
    sampler.values = malloc(sampler.count * sizeof *sampler.values);
    sampler.alternatives = malloc(sampler.count * sizeof *sampler.alternatives);
    bool ready = sampler.values && sampler.alternatives;
    if (ready)
        *out = play_rounds(&sampler, circuit);
    free(sampler.values);
    free(sampler.alternatives);
    return ready || fail_memory(err);
}
