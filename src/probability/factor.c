/* A negated gate is an OR of monomials, and a monomial is an AND of atoms, which may be any wires.
 * Two rules merge atoms, in turn, until neither applies:
 *
 *   companions  are in just the same monomials, and become their AND;
 *   mates       have just the same cofactors, and become their OR.
 *
 * For a left join of two rows with two:
 *
 *               r1 s1 | r1 s2 | r1 !s1 !s2 | r2 s1 | r2 s2 | r2 !s1 !s2
 *   companions  r1 s1 | r1 s2 | r1 N | r2 s1 | r2 s2 | r2 N       N = !s1 & !s2
 *   mates       R S                                               R = r1 | r2, S = s1 | s2 | N
 *
 * Both rules are plain algebra, so they hold whatever the atoms share. A read-once formula that was
 * multiplied out always has companions or mates, and so ends as one atom.
 *
 * Equal hashes propose the atoms to merge, and a second pass proves them right. */
#include "probability/factor.h"

#include "base/shrink.h"
#include "probability/walk.h"

#include <stdlib.h>

enum {
    LARGE_PRODUCT = 32, /* atoms in all monomials; below that, expansions are as quick */
    ROUNDS_MAX = 32,    /* each takes a pass, and may make the circuit two levels deeper */
};

struct atom {
    wire wire;
    uint32_t leader, next; /* of its class; the next is 1 + an index, or 0 */
    uint32_t size;         /* of the class that it leads */
    uint32_t mark;         /* 1 + the monomial that was last seen to hold it */
    bool merged;           /* into its leader, in an earlier pass */
    uint64_t signature;
};

struct factoring {
    struct circuit *circuit;
    uint32_t *atom_of; /* by wire: 1 + its atom in the gate at hand, or 0 */
    size_t atom_of_capacity;
    struct atom *atoms;
    size_t atom_count, atom_capacity;
    uint32_t *items;  /* the atoms of all monomials */
    uint32_t *starts; /* each monomial's place among them, and then their end */
    size_t item_capacity, start_capacity;
    uint32_t monomial_count;
    uint32_t *slots; /* a hash table of 1 + an index */
    size_t slot_count, slot_capacity;
};

static bool have_room(struct factoring *work, bool reserved)
{
    work->circuit->failed |= !reserved;
    return !work->circuit->failed;
}

static bool reset_slots(struct factoring *work, size_t count)
{
    for (work->slot_count = 2; work->slot_count < 2 * count;)
        work->slot_count *= 2;
    if (!have_room(work, ARRAY_RESERVE(work->slots, work->slot_capacity, work->slot_count)))
        return false;
    memset(work->slots, 0, work->slot_count * sizeof *work->slots);
    return true;
}

static uint32_t *slot_at(const struct factoring *work, uint64_t at)
{
    return &work->slots[at & (work->slot_count - 1)];
}

static struct atom *atom_at(const struct factoring *work, uint32_t item)
{
    return &work->atoms[work->items[item]];
}

static uint32_t length_of(const struct factoring *work, uint32_t monomial)
{
    return work->starts[monomial + 1] - work->starts[monomial];
}

/* Of the leaders of its atoms, in any order. */
static uint64_t hash_monomial(const struct factoring *work, uint32_t monomial)
{
    uint64_t hash = 0;
    for (uint32_t at = work->starts[monomial]; at < work->starts[monomial + 1]; at++)
        hash += hash_mix(atom_at(work, at)->leader + 1);
    return hash;
}

/* Marks the leaders of its atoms. Returns how many that are. */
static uint32_t mark_leaders(struct factoring *work, uint32_t monomial)
{
    uint32_t count = 0;
    for (uint32_t at = work->starts[monomial]; at < work->starts[monomial + 1]; at++) {
        struct atom *leader = &work->atoms[atom_at(work, at)->leader];
        count += leader->mark != monomial + 1;
        leader->mark = monomial + 1;
    }
    return count;
}

static bool leads(const struct factoring *work, uint32_t item)
{
    return atom_at(work, item)->leader == work->items[item];
}

static bool has_only_leaders(const struct factoring *work, uint32_t monomial)
{
    for (uint32_t at = work->starts[monomial]; at < work->starts[monomial + 1]; at++)
        if (!leads(work, at))
            return false;
    return true;
}

/* Makes each atom a class of its own, before its signature is added up. */
static void part_atoms(struct factoring *work)
{
    for (uint32_t i = 0; i < work->atom_count; i++) {
        struct atom *atom = &work->atoms[i];
        *atom = (struct atom){.wire = atom->wire, .leader = i, .size = 1, .merged = atom->merged};
    }
}

/* Puts the atoms of equal signatures in one class. False if there are none. */
static bool classify(struct factoring *work)
{
    bool found = false;
    if (!reset_slots(work, work->atom_count))
        return false;
    for (uint32_t i = 0; i < work->atom_count; i++) {
        struct atom *atom = &work->atoms[i];
        uint64_t at = atom->signature;
        if (atom->merged)
            continue;
        while (*slot_at(work, at) &&
               work->atoms[*slot_at(work, at) - 1].signature != atom->signature)
            at++;
        if (*slot_at(work, at) == 0) {
            *slot_at(work, at) = i + 1;
            continue;
        }
        atom->leader = *slot_at(work, at) - 1;
        struct atom *leader = &work->atoms[atom->leader];
        atom->next = leader->next;
        leader->next = i + 1;
        leader->size++;
        found = true;
    }
    return found;
}

/* Makes each leader the AND of its class or, with `negation` set, the OR. */
static void merge_classes(struct factoring *work, wire negation)
{
    struct circuit *circuit = work->circuit;
    for (struct atom *leader = work->atoms; leader < work->atoms + work->atom_count; leader++) {
        if (leader->size == 1)
            continue;
        size_t base = circuit->height;
        circuit_push(circuit, leader->wire ^ negation);
        for (uint32_t at = leader->next; at; at = work->atoms[at - 1].next) {
            circuit_push(circuit, work->atoms[at - 1].wire ^ negation);
            work->atoms[at - 1].merged = true;
        }
        leader->wire = circuit_and(circuit, base) ^ negation;
    }
}

/* Drops the atoms that lead no class or, if `whole`, their monomials. */
static void drop_followers(struct factoring *work, bool whole)
{
    uint32_t kept = 0;
    uint32_t end = 0;
    for (uint32_t monomial = 0; monomial < work->monomial_count; monomial++) {
        uint32_t start = end;
        if (whole && !has_only_leaders(work, monomial))
            continue;
        for (uint32_t at = work->starts[monomial]; at < work->starts[monomial + 1]; at++)
            if (leads(work, at))
                work->items[end++] = work->items[at];
        work->starts[kept++] = start;
    }
    work->starts[kept] = end;
    work->monomial_count = kept;
}

/* Whether each monomial holds whole classes. */
static bool are_companions(struct factoring *work)
{
    for (uint32_t monomial = 0; monomial < work->monomial_count; monomial++) {
        uint32_t classes = mark_leaders(work, monomial);
        uint64_t size = 0;
        for (uint32_t at = work->starts[monomial]; at < work->starts[monomial + 1]; at++) {
            classes -= leads(work, at);
            size += leads(work, at) ? atom_at(work, at)->size : 0;
        }
        if (classes > 0 || size != length_of(work, monomial))
            return false;
    }
    return true;
}

static bool merge_companions(struct factoring *work)
{
    part_atoms(work);
    for (uint32_t monomial = 0; monomial < work->monomial_count; monomial++)
        for (uint32_t at = work->starts[monomial]; at < work->starts[monomial + 1]; at++)
            atom_at(work, at)->signature += hash_mix(monomial + 1);
    if (!classify(work) || !are_companions(work))
        return false;
    merge_classes(work, 0);
    drop_followers(work, false);
    return true;
}

/* Enters the monomials of leaders in the table. Returns how many monomials they stand for. */
static uint64_t enter_leading_monomials(struct factoring *work)
{
    uint64_t total = 0;
    for (uint32_t monomial = 0; monomial < work->monomial_count; monomial++) {
        if (!has_only_leaders(work, monomial))
            continue;
        uint64_t product = 1;
        for (uint32_t at = work->starts[monomial]; at < work->starts[monomial + 1]; at++)
            product = smaller(product * atom_at(work, at)->size, UINT32_MAX);
        total += product;
        uint64_t at = hash_monomial(work, monomial);
        while (*slot_at(work, at))
            at++;
        *slot_at(work, at) = monomial + 1;
    }
    return total;
}

static bool follows(const struct factoring *work, uint32_t monomial, uint32_t leading)
{
    for (uint32_t at = work->starts[leading]; at < work->starts[leading + 1]; at++)
        if (atom_at(work, at)->mark != monomial + 1)
            return false;
    return length_of(work, leading) == length_of(work, monomial);
}

/* Whether the monomials of leaders, multiplied out, give just the monomials that there are. Those
 * all differ, so it is enough that each is among them and that the numbers agree. */
static bool are_mates(struct factoring *work)
{
    if (!reset_slots(work, work->monomial_count) ||
        enter_leading_monomials(work) != work->monomial_count)
        return false;
    for (uint32_t monomial = 0; monomial < work->monomial_count; monomial++) {
        mark_leaders(work, monomial);
        uint64_t at = hash_monomial(work, monomial);
        while (*slot_at(work, at) && !follows(work, monomial, *slot_at(work, at) - 1))
            at++;
        if (*slot_at(work, at) == 0)
            return false;
    }
    return true;
}

static bool merge_mates(struct factoring *work)
{
    part_atoms(work);
    for (uint32_t monomial = 0; monomial < work->monomial_count; monomial++) {
        uint64_t hash = hash_monomial(work, monomial) + 1;
        for (uint32_t at = work->starts[monomial]; at < work->starts[monomial + 1]; at++)
            atom_at(work, at)->signature += hash_mix(hash - hash_mix(work->items[at] + 1));
    }
    if (!classify(work) || !are_mates(work))
        return false;
    merge_classes(work, 1);
    drop_followers(work, true);
    return true;
}

static uint32_t atom_for(struct factoring *work, wire w)
{
    if (work->atom_of[w] == 0) {
        work->atoms[work->atom_count++] = (struct atom){.wire = w};
        work->atom_of[w] = (uint32_t)work->atom_count;
    }
    return work->atom_of[w] - 1;
}

/* False if the gate is small, or has no atom twice. */
static bool read_monomials(struct factoring *work, wire gate)
{
    const struct circuit *circuit = work->circuit;
    uint32_t count = work->monomial_count = node_at(circuit, gate)->count;
    size_t size = 0;
    for (uint32_t i = 0; i < count; i++)
        size += conjunct_count(circuit, wire_not(input_of(circuit, gate, i)));
    if (size == count || size < SHRUNK(LARGE_PRODUCT) ||
        !have_room(work,
                   ARRAY_RESERVE(work->atom_of, work->atom_of_capacity, 2 * circuit->node_count) &&
                       ARRAY_RESERVE(work->items, work->item_capacity, size) &&
                       ARRAY_RESERVE(work->starts, work->start_capacity, (size_t)count + 1)))
        return false;
    uint32_t end = work->starts[0] = 0;
    work->atom_count = 0;
    for (uint32_t i = 0; i < count; i++) {
        wire monomial = wire_not(input_of(circuit, gate, i));
        uint32_t length = conjunct_count(circuit, monomial);
        if (!have_room(work,
                       ARRAY_RESERVE(work->atoms, work->atom_capacity, work->atom_count + length)))
            return false;
        for (uint32_t j = 0; j < length; j++)
            work->items[end++] = atom_for(work, conjunct_of(circuit, monomial, j));
        work->starts[i + 1] = end;
    }
    for (size_t i = 0; i < work->atom_count; i++)
        work->atom_of[work->atoms[i].wire] = 0;
    return work->atom_count < size;
}

static wire write_monomials(const struct factoring *work)
{
    struct circuit *circuit = work->circuit;
    size_t base = circuit->height;
    for (uint32_t monomial = 0; monomial < work->monomial_count; monomial++) {
        size_t inner_base = circuit->height;
        for (uint32_t at = work->starts[monomial]; at < work->starts[monomial + 1]; at++)
            circuit_push(circuit, atom_at(work, at)->wire);
        circuit_push(circuit, wire_not(circuit_and(circuit, inner_base)));
    }
    return circuit_and(circuit, base);
}

static wire factor_gate(struct factoring *work, wire gate)
{
    if (!read_monomials(work, gate))
        return gate;
    /* Companions alone change nothing, since a gate takes in the inputs of an AND. */
    merge_companions(work);
    unsigned rounds = 0;
    for (bool more = true; more && rounds < ROUNDS_MAX && merge_mates(work); rounds++)
        more = merge_companions(work);
    return rounds > 0 ? write_monomials(work) : gate;
}

/* Gives each gate its replacement, from the inputs up. */
static void factor_below(struct factoring *work, wire w, uint32_t rewriting)
{
    struct circuit *circuit = work->circuit;
    uint32_t count = node_at(circuit, w)->count;
    if (count == 0 || node_at(circuit, w)->visit == rewriting)
        return;
    for (uint32_t i = 0; i < count; i++)
        factor_below(work, input_of(circuit, w, i), rewriting);
    wire new = circuit_rewrite(circuit, w, rewriting);
    if (node_at(circuit, new)->count)
        circuit_replace(circuit, w, factor_gate(work, new & ~1U) ^ (new & 1), rewriting);
}

wire factor_products(struct circuit *circuit, wire root)
{
    if (circuit->input_count < SHRUNK(LARGE_PRODUCT))
        return root;
    struct factoring work = {.circuit = circuit};
    uint32_t rewriting = circuit_new_rewriting(circuit);
    factor_below(&work, root, rewriting);
    free(work.atom_of);
    free(work.atoms);
    free(work.items);
    free(work.starts);
    free(work.slots);
    return circuit->failed ? root : circuit_rewrite(circuit, root, rewriting);
}
