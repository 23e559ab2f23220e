#include "probability/poll.h"

#include "probability/distribution.h"

#include <stdlib.h>

struct poll poll_new(struct circuit *circuit, size_t room, uint32_t least)
{
    struct poll poll = {.votes = malloc((room + 1) * sizeof *poll.votes), .least = least};
    circuit->failed |= !poll.votes;
    return poll;
}

static int compare_votes(const void *a, const void *b)
{
    wire first = ((const struct vote *)a)->wire;
    wire second = ((const struct vote *)b)->wire;
    return (first > second) - (first < second);
}

void poll_tidy(struct circuit *circuit, struct poll *poll)
{
    struct vote *votes = poll->votes;
    size_t count = poll->count;
    circuit->steps += 2 * count;
    qsort(votes, count, sizeof *votes, compare_votes);
    poll->count = 0;
    for (size_t i = 0; i < count;) {
        wire formula = votes[i].wire;
        uint64_t times = 0;
        for (; i < count && votes[i].wire == formula; i++)
            times += votes[i].times;
        if (formula != WIRE_FALSE && times > 0)
            poll_add(poll, formula, times);
        if (formula == WIRE_TRUE && times >= poll->least)
            return;
    }
}

void poll_rewrite(struct circuit *circuit, const struct poll *poll, uint32_t rewriting,
                  struct poll *out)
{
    for (size_t i = 0; i < poll->count; i++)
        out->votes[i] = (struct vote){circuit_rewrite(circuit, poll->votes[i].wire, rewriting),
                                      poll->votes[i].times};
    out->count = poll->count;
    poll_tidy(circuit, out);
}

struct vote *poll_find(const struct poll *poll, wire formula)
{
    return bsearch(&(struct vote){formula, 0}, poll->votes, poll->count, sizeof *poll->votes,
                   compare_votes);
}

size_t poll_top(const struct poll *poll)
{
    size_t top = 0;
    for (size_t i = 0; i < poll->count; i++)
        top = distribution_top(top, poll->votes[i].times, poll->least);
    return top;
}

void poll_sharing(struct circuit *circuit, const struct poll *poll, struct sharing *out)
{
    size_t base = circuit->height;
    for (size_t i = 0; i < poll->count; i++)
        circuit_push(circuit, poll->votes[i].wire);
    circuit->height = base;
    *out = (struct sharing){0};
    if (!circuit->failed)
        circuit_find_sharing(circuit, circuit->stack + base, poll->count, out);
}

void poll_list(struct circuit *circuit, const struct poll *poll)
{
    size_t base = circuit->height;
    circuit_list(circuit, poll->votes[0].wire);
    for (size_t i = 1; i < poll->count; i++)
        circuit_list_more(circuit, poll->votes[i].wire, base);
}
