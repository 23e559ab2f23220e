/* The expression tree that all stages of θ share.
 *
 *     lexer -> grammar -> binder -> constant folding -> planner -> evaluator
 *
 * A chain of ANDs, of ORs, of sums or of products is one node with many arguments. So the tree's
 * height depends on the nesting alone, which the parser limits, and every stage may recurse. A node
 * that is no condition may have two parents; the arena owns them all. */
#ifndef TPJOIN_THETA_EXPR_H
#define TPJOIN_THETA_EXPR_H

#include "base/buffer.h"
#include "base/decimal.h"
#include "base/schema.h"
#include "time/length.h"

typedef const struct schema *const schema_pair[SIDES];

enum type { TYPE_TRUTH, TYPE_NUMBER, TYPE_TEXT };

/* What a number stands for. Only the binder cares: a time or a length is a number in the unit of
 * the rows' bounds. Where those are bare numbers, a bound is a length, counted from 0. */
enum dimension { DIMENSION_NONE, DIMENSION_TIME, DIMENSION_LENGTH };

/* Added to a time, a length's months and days follow the calendar. Days are counted in seconds. */
enum length_part { PART_MONTHS, PART_DAYS, PART_EXACT, LENGTH_PARTS };
enum { ALL_EXACT = 1U << PART_EXACT }; /* as a set of parts */

/* A set of them passes from a node to all above it. */
enum {
    USES_TIME = 1,  /* a time or a length, and so perhaps an infinity */
    USES_VALUES = 2 /* the row's ts, te or p */
};

/* In this order NOT is a reflection. */
enum truth { TRUTH_FALSE, TRUTH_NULL, TRUTH_TRUE };

static inline enum truth truth_if(bool holds)
{
    return holds ? TRUTH_TRUE : TRUTH_FALSE;
}

#define NUMBER_NULL (DECIMAL_INFINITY + 1)
#define TEXT_NULL ((struct text){NULL, 0})

/* False for NULL and the infinities. */
static inline bool number_is_finite(decimal number)
{
    return decimal_fraction(number) < DECIMAL_UNIT;
}

/* A value of a type that its node tells. Text is padded. */
union value {
    enum truth truth;
    decimal number;
    struct text text;
};

/* The order of two values, neither of them NULL. */
static inline int value_compare(enum type type, union value a, union value b)
{
    if (type == TYPE_TEXT)
        return text_compare(a.text, b.text);
    if (type == TYPE_NUMBER)
        return (a.number > b.number) - (a.number < b.number);
    return (int)a.truth - (int)b.truth;
}

static inline bool value_is_null(enum type type, union value value)
{
    if (type == TYPE_TEXT)
        return !value.text.ptr;
    return type == TYPE_NUMBER ? value.number == NUMBER_NULL : value.truth == TRUTH_NULL;
}

/* A comparison is the set of the outcomes that make it true. */
enum { OUTCOME_LESS = 1, OUTCOME_EQUAL = 2, OUTCOME_GREATER = 4 };

enum expr_kind {
    EXPR_CONSTANT,
    EXPR_COLUMN,
    EXPR_START,
    EXPR_END,
    EXPR_CHANCE,
    EXPR_OPERAND, /* a value that was worked out when its row was read */

    EXPR_AND,
    EXPR_OR,
    EXPR_NOT,
    EXPR_COMPARE,
    EXPR_COMPARE_NUMBERS,  /* in the residual */
    EXPR_COMPARE_OPERANDS, /* of two text operands */
    EXPR_DISTINCT,
    EXPR_IS_NULL,
    EXPR_BETWEEN, /* the binder makes it an AND */
    EXPR_IN,
    EXPR_IN_SORTED, /* the list is constants, ascending, none of them NULL */
    EXPR_LIKE,

    EXPR_ARITHMETIC, /* from left to right */
    EXPR_NEGATE,
    EXPR_DISTANCE, /* abs(a - b) */

    EXPR_INTERVAL, /* of a text literal; the binder makes it a constant */
    EXPR_OVERLAP,  /* the binder gives it R's start and end, then S's */
    EXPR_MOVE,     /* a time, by PART_MONTHS and PART_DAYS */
    EXPR_TIME,     /* text, read as a time */

    EXPR_CALL, /* see functions.h */
    EXPR_NUM,
    EXPR_TEXT,
    EXPR_ORDER_KEY, /* a cell as text that sorts like it, be it a number or not */
};

struct edge {
    struct expr *node;
    char sign; /* in EXPR_ARITHMETIC: what joins it to the arguments before it */
};

/* A part of the argument of one --on or --where. */
struct span {
    const char *option;
    struct text source;
    struct text text;
};

struct expr {
    enum expr_kind kind;
    enum type type;
    unsigned outcomes; /* of a comparison */
    enum side side;    /* of a column or an operand */
    size_t index; /* a column's number, an operand's offset, an order key's place in the profile */
    struct edge *args;
    size_t count;
    union value value;               /* of a constant */
    const struct function *function; /* of a call */
    const struct timescale *scale;   /* of EXPR_MOVE and EXPR_TIME */

    enum dimension dimension;
    unsigned clocks;      /* of a dimension: side_bit of each side whose timescale it is in */
    unsigned parts;       /* of a length: bit N is set if it has that length_part */
    struct length length; /* of a constant length */
    unsigned moves;       /* the most EXPR_MOVEs on a way down */
    unsigned uses;
    unsigned sides; /* side_bit of each side that the value depends on */
    bool bracketed;
    struct span span;
    struct text qualifier, name; /* of a column, as written */
    struct buffer bytes;         /* of constant text */
    size_t capacity;
    struct expr *older;
};

struct arena {
    struct expr *newest;
};

enum { BOTH_SIDES = 3 };

static inline unsigned side_bit(enum side side)
{
    return side == SIDE_R ? 1 : 2;
}

static inline struct expr *expr_arg(const struct expr *node, size_t i)
{
    return node->args[i].node;
}

static inline bool expr_compares(const struct expr *node)
{
    return node->kind == EXPR_COMPARE || node->kind == EXPR_COMPARE_NUMBERS ||
           node->kind == EXPR_COMPARE_OPERANDS;
}

/* Whether a comparison holds, where `order` is -1, 0 or 1. */
static inline enum truth truth_of_order(const struct expr *node, int order)
{
    return truth_if(node->outcomes >> (order + 1) & 1);
}

struct expr *expr_new(struct arena *arena, enum expr_kind kind, enum type type, struct span span,
                      struct error *err);
/* A node in the place of `arg`, which is its first argument. NULL if `arg` is. */
struct expr *expr_around(struct arena *arena, enum expr_kind kind, enum type type, struct expr *arg,
                         struct error *err);
/* Appends an argument. False if `node` or `arg` is NULL, so that a failure passes through. */
bool expr_add(struct expr *node, struct expr *arg, struct error *err);
/* Passes on to a node what its argument depends on. */
void expr_inherit(struct expr *node, const struct expr *arg);
/* Of a bound tree, or NULL. */
const struct expr *expr_first_column(const struct expr *node);
/* Whether a bound tree depends on a column. */
bool expr_reads(const struct expr *node, size_t column);
/* Whether two bound trees are alike, and so have the same value on every row. */
bool expr_same(const struct expr *a, const struct expr *b);
void arena_free(struct arena *arena);

#endif
