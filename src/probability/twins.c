/* A node's `uses`, from the search for sharing, are its gates and its own votes. So a variable
 * occurs nowhere else if it has as many uses as partners, and each of those votes has one. */
#include "probability/twins.h"

#include <stdlib.h>

/* Inputs of one vote that are tried after the pivot. */
enum { TRIES = 3 };

static bool is_free_variable(const struct circuit *circuit, wire w)
{
    return node_at(circuit, w)->count == 0 && !group_at(circuit, w);
}

static bool has_conjunct(struct circuit *circuit, wire formula, wire literal)
{
    uint32_t count = and_width(circuit, formula);
    circuit->steps += count / 2 + 1;
    for (uint32_t i = 0; i < count; i++)
        if (input_of(circuit, formula, i) == literal)
            return true;
    return false;
}

/* Returns one of the literal's gates; or WIRE_FALSE if it has none, or has other uses. */
static wire find_partners(struct circuit *circuit, const struct poll *poll, wire literal,
                          struct poll *partners)
{
    wire model = WIRE_FALSE;
    partners->count = 0;
    for (const struct vote *vote = poll->votes; vote < poll->votes + poll->count; vote++) {
        if (has_conjunct(circuit, vote->wire, literal))
            model = vote->wire;
        else if (vote->wire != literal)
            continue;
        poll_add(partners, vote->wire, vote->times);
    }
    if (partners->count != node_at(circuit, literal)->uses)
        return WIRE_FALSE;
    for (size_t i = 0; i < partners->count; i++)
        partners->votes[i].wire = circuit_assume(circuit, partners->votes[i].wire, literal);
    return model;
}

static bool is_twin(struct circuit *circuit, const struct poll *poll, const struct poll *partners,
                    wire literal)
{
    if (!is_free_variable(circuit, literal) || node_at(circuit, literal)->uses != partners->count)
        return false;
    for (const struct vote *at = partners->votes; at < partners->votes + partners->count; at++) {
        wire pair = circuit_both(circuit, literal, at->wire);
        const struct vote *vote = poll_find(poll, pair);
        if (!vote || pair == at->wire || vote->times != at->times ||
            (pair != literal && node_at(circuit, pair)->uses > 1))
            return false;
    }
    return true;
}

/* The candidates are what stands in the literal's place in gates like the model. */
static void find_members(struct circuit *circuit, const struct poll *poll, wire literal, wire model,
                         struct twins *twins)
{
    uint32_t count = and_width(circuit, model);
    uint32_t hash = circuit_hash_without(circuit, model, literal);
    wire partner = circuit_assume(circuit, model, literal);
    for (const struct vote *vote = poll->votes; vote < poll->votes + poll->count; vote++) {
        if (and_width(circuit, vote->wire) != count)
            continue;
        circuit->steps += count / 2;
        for (uint32_t i = 0; i < count; i++) {
            wire input = input_of(circuit, vote->wire, i);
            if (circuit_hash_without(circuit, vote->wire, input) == hash &&
                circuit_both(circuit, input, partner) == vote->wire &&
                is_twin(circuit, poll, &twins->partners, input)) {
                poll_add(&twins->members, input, 1);
                break;
            }
        }
    }
}

static void find_rest(struct circuit *circuit, const struct poll *poll, struct twins *twins)
{
    poll_tidy(circuit, &twins->members);
    for (const struct vote *vote = poll->votes; vote < poll->votes + poll->count; vote++) {
        bool paired = poll_find(&twins->members, vote->wire);
        for (uint32_t i = 0; !paired && i < and_width(circuit, vote->wire); i++)
            paired = poll_find(&twins->members, input_of(circuit, vote->wire, i));
        if (!paired)
            poll_add(&twins->rest, vote->wire, vote->times);
    }
}

static bool try_literal(struct circuit *circuit, const struct poll *poll, wire literal,
                        struct twins *twins)
{
    if (!is_free_variable(circuit, literal) || node_at(circuit, literal)->uses < 2)
        return false;
    wire model = find_partners(circuit, poll, literal, &twins->partners);
    twins->members.count = 0;
    if (model != WIRE_FALSE)
        find_members(circuit, poll, literal, model, twins);
    if (twins->members.count < 2 || circuit->failed)
        return false;
    find_rest(circuit, poll, twins);
    return true;
}

bool twins_find(struct circuit *circuit, const struct poll *poll, wire pivot, struct twins *out)
{
    *out = (struct twins){poll_new(circuit, poll->count, poll->least),
                          poll_new(circuit, poll->count, poll->least),
                          poll_new(circuit, poll->count, poll->least)};
    if (!out->members.votes || !out->partners.votes || !out->rest.votes)
        return false;
    if (try_literal(circuit, poll, pivot, out))
        return true;
    /* Gates are younger than variables, so the last vote is one if any is. */
    wire last = poll->votes[poll->count - 1].wire;
    for (uint32_t i = 0; i < TRIES && i < and_width(circuit, last); i++)
        if (input_of(circuit, last, i) != pivot &&
            try_literal(circuit, poll, input_of(circuit, last, i), out))
            return true;
    return false;
}

void twins_free(struct twins *twins)
{
    free(twins->members.votes);
    free(twins->partners.votes);
    free(twins->rest.votes);
}
