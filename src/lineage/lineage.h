/* What rows and windows know of lineage, and what can be told from a formula's printed text. */
#ifndef TPJOIN_LINEAGE_LINEAGE_H
#define TPJOIN_LINEAGE_LINEAGE_H

#include "base/chance.h"
#include "base/hash.h"

/* NOTATION_NONE prints no column. Within the program it is spelled as NOTATION_ASCII. */
enum notation { NOTATION_ASCII, NOTATION_UNICODE, NOTATION_WEIGHTED, NOTATION_NONE };

/* A formula's outermost operator, which decides where it needs brackets. */
enum shape { SHAPE_VARIABLE, SHAPE_NOT, SHAPE_AND, SHAPE_OR };

/* How a window's formula joins A, the disjunction of its first rows' lineages, and B, that of the
 * others. An empty disjunction is false. */
enum connective { CONNECT_AND, CONNECT_AND_NOT, CONNECT_OR };

/* Either a name, or an alternative `name#tag`. The alternatives of one name are a group, and
 * exclude each other. All else is independent. */
struct lineage_variable {
    struct text name, tag; /* without quotes; padded. Only an alternative's tag is not empty */
    uint64_t hash;         /* variable_hash */
    struct chance chance;
    bool known; /* whether the row tells that chance */
    /* How a parsed formula uses it. */
    bool plain;   /* the name needs no quotes */
    bool negated; /* its first occurrence is under an odd number of NOTs */
    bool repeated;
    struct text weight;   /* the first that the text gave; empty if none */
    uint32_t group, rank; /* of an alternative: its group in the formula, and its place there */
};

static inline bool is_alternative(const struct lineage_variable *variable)
{
    return variable->tag.len > 0;
}

static inline uint64_t group_hash(struct text name)
{
    return hash_mix(hash_padded(name) + '#');
}

static inline uint64_t variable_hash(struct text name, struct text tag)
{
    return tag.len ? hash_mix(group_hash(name) ^ hash_padded(tag)) : hash_padded(name);
}

/* Equal for variables that depend on each other. */
static inline uint64_t source_hash(const struct lineage_variable *variable)
{
    return is_alternative(variable) ? group_hash(variable->name) : variable->hash;
}

/* Whether it is not known to be true or false. An alternative may be certain, and yet exclude one
 * whose p is lost in the rounding. */
static inline bool variable_is_open(const struct lineage_variable *variable)
{
    return is_alternative(variable) || !variable->known ||
           (variable->chance.p > 0 && variable->chance.q > 0);
}

/* For a message, like show(). */
struct shown show_variable(const struct lineage_variable *variable);

/* One row's. All text is padded, and lasts until its reader's next call. */
struct lineage {
    struct text shown; /* in the output's notation, with no needless brackets */
    /* For the solver: the formula with every weight that the cell gave. Empty if `shown` and
     * `chance` say as much, as they do for a variable. */
    struct text full;
    /* Equal for equal formulas, whatever their weights and notation. A variable's is its hash. */
    uint64_t hash;
    enum shape shape;
    bool has_alternatives;
    bool is_plain_name; /* `shown` is, so it needs no quotes, and `hash` is that of its text */
    /* The row's p; but the formula's exact probability if every variable has a weight, and 0 or 1
     * if it is a contradiction or a tautology. */
    struct chance chance;
    const struct lineage_variable *variables; /* each once */
    size_t variable_count;
};

/* A row's p, as its cell has it. */
struct row_chance {
    struct chance chance;
    struct text text; /* for chance_respell */
    char mark;
};

/* Whether two `shown` texts are one formula, weights aside. */
bool lineage_same(struct text a, struct text b);
/* Takes the first operand of a disjunction, or else all, from the start of a `shown` text. */
struct text lineage_take_disjunct(struct text *rest);

/* Whether two probabilities are at most 1e-9 apart, with room for the rounding of two decimals. */
static inline bool chances_agree(struct chance a, struct chance b)
{
    return a.p - b.p <= 1e-9 + 1e-15 && b.p - a.p <= 1e-9 + 1e-15;
}

/* The end of a message, which takes the two values. */
#define TWO_PROBABILITIES                                                                          \
    "has two probabilities, %.12g and %.12g; if these are different events, give their relations " \
    "different names with --name"

/* Fails for two probabilities of one variable that do not agree. */
bool fail_two_chances(const char *variable, struct chance a, struct chance b, struct error *err);

#endif
