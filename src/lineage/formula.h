/* A formula as it was written: a tree of terms over a table of variables.
 *
 * Terms stand in postfix order, so the last one is the root of what was last parsed. An AND never
 * holds an AND, nor an OR an OR; nothing else is simplified. Names and weights borrow the parsed
 * text. A zeroed formula is ready for formula_clear. */
#ifndef TPJOIN_LINEAGE_FORMULA_H
#define TPJOIN_LINEAGE_FORMULA_H

#include "lineage/lineage.h"
#include "lineage/mass.h"

#define NO_TERM UINT32_MAX

struct term {
    enum shape shape;
    uint32_t first; /* the first operand; of a SHAPE_VARIABLE, the variable's index */
    uint32_t next;  /* the next operand of the same parent, or NO_TERM */
};

/* The alternatives of one name that a formula has. */
struct formula_group {
    uint32_t first, count; /* the index of the first variable; how many there are */
    mass sum;              /* of the weights that are known */
};

struct formula {
    struct term *terms;
    size_t term_count, term_capacity;
    struct lineage_variable *variables; /* in the order of their first occurrences */
    size_t variable_count, variable_capacity;
    size_t known_count, repeated_count, alternative_count;
    struct formula_group *groups; /* after formula_find_groups */
    size_t group_count, group_capacity;
    uint32_t *group_slots;
    size_t group_slot_capacity;
    uint32_t *slots; /* a hash table of 1 + a variable's index, once there are many */
    size_t slot_count, slot_capacity;
    struct buffer names; /* those that had a doubled quote; never moves while in use */
    size_t text_size;
};

/* Empties the formula, into which texts of `text_size` bytes in all may then be parsed. */
void formula_clear(struct formula *formula, size_t text_size);
void formula_free(struct formula *formula);

/* The index of the variable with this padded name and tag, which is added if it is new. */
bool formula_variable(struct formula *formula, struct text name, struct text tag, bool plain,
                      bool negated, uint32_t *index, struct error *err);

/* Gives a variable its probability, or checks it against the one that it has. */
bool formula_weigh(struct formula *formula, uint32_t variable, struct chance chance,
                   struct error *err);

/* Whether a term is one variable under any number of NOTs. */
bool formula_is_literal(const struct formula *formula, uint32_t term, uint32_t *variable,
                        bool *negated);

/* Of the names and the structure. A lone variable's is its own. */
uint64_t formula_hash(const struct formula *formula);

static inline uint32_t formula_root(const struct formula *formula)
{
    return (uint32_t)formula->term_count - 1;
}

static inline bool formula_is_weighted(const struct formula *formula)
{
    return formula->known_count == formula->variable_count;
}

/* Whether two of its variables exclude each other. */
static inline bool formula_has_rivals(const struct formula *formula)
{
    return formula->alternative_count > formula->group_count;
}

static inline bool formula_add(struct formula *formula, enum shape shape, uint32_t first,
                               struct error *err)
{
    if (!ARRAY_RESERVE(formula->terms, formula->term_capacity, formula->term_count + 1))
        return fail_memory(err);
    formula->terms[formula->term_count++] = (struct term){shape, first, NO_TERM};
    return true;
}

#endif
