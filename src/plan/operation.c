#include "plan/operation.h"

enum { U = WINDOW_UNMATCHED, O = WINDOW_OVERLAPPING, N = WINDOW_NEGATING };

enum {
    ONE_SIDE = ROLE(FACT) | ROLE(LINEAGE) | ROLE(START) | ROLE(END) | ROLE(CHANCE),
    TWO_SIDES = ONE_SIDE | ROLE(FACT_OF_S),
    WINDOWS = ROLE(WINDOW) | ROLE(FACT) | ROLE(FACT_OF_S) | ROLE(LINEAGE_A) | ROLE(LINEAGE_B) |
              ROLE(START) | ROLE(END),
};

/* clang-format off */
const struct operation operations[] = {
    /* --OPTION=CHOICE   inputs, matching    kinds of R, S  connective       roles      consumer */
    {"join", "left",     2, MATCH_CONDITION, {U|O|N, 0},   CONNECT_AND_NOT, TWO_SIDES, open_solved},
    {"join", "inner",    2, MATCH_CONDITION, {O, 0},       CONNECT_AND,     TWO_SIDES, open_solved},
    {"join", "right",    2, MATCH_CONDITION, {0, U|O|N},   CONNECT_AND_NOT, TWO_SIDES, open_solved},
    {"join", "full",     2, MATCH_CONDITION, {U|O|N, U|N}, CONNECT_AND_NOT, TWO_SIDES, open_solved},
    {"join", "anti",     2, MATCH_CONDITION, {U|N, 0},     CONNECT_AND_NOT, ONE_SIDE,  open_solved},
    {"join", "semi",     2, MATCH_CONDITION, {N, 0},       CONNECT_AND,     ONE_SIDE,  open_solved},
    {"windows", NULL,    2, MATCH_CONDITION, {U|O|N, 0},   CONNECT_AND_NOT, WINDOWS,   open_listed},
    {"set", "union",     2, MATCH_ALL_FACTS, {N, 0},       CONNECT_OR,      ONE_SIDE,  open_solved},
    {"set", "intersect", 2, MATCH_ALL_FACTS, {N, 0},       CONNECT_AND,     ONE_SIDE,  open_solved},
    {"set", "except",    2, MATCH_ALL_FACTS, {N, 0},       CONNECT_AND_NOT, ONE_SIDE,  open_solved},
    {"project", NULL,    1, MATCH_PROJECTED, {N, 0},       CONNECT_OR,      ONE_SIDE,  open_solved},
    {.option = "check", .inputs = ANY_INPUTS},
    {0},
};
/* clang-format on */
