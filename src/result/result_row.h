/* A row of the result, before it has a format, and where it goes. */
#ifndef TPJOIN_RESULT_RESULT_ROW_H
#define TPJOIN_RESULT_RESULT_ROW_H

#include "base/meter.h"
#include "join/window.h"
#include "result/concat.h"

/* A result has its columns in this order. A new role needs a name in plan/column_names.c, a cell in
 * output/encoder.c, delimited.c and cell_walk.h and, if it is a number, a word in jsonl.c. */
enum column_role {
    COLUMN_WINDOW, /* its kind */
    COLUMN_FACT,   /* of R, or of a set operation */
    COLUMN_FACT_OF_S,
    COLUMN_LENGTH, /* the figures of a summary: four of --total, */
    COLUMN_EXPECTED_LENGTH,
    COLUMN_TOTAL_COUNT,
    COLUMN_TOTAL, /* for each --sum */
    COLUMN_COUNT, /* and two without */
    COLUMN_SUM,   /* for each --sum */
    COLUMN_LINEAGE,
    COLUMN_LINEAGE_A, /* one branch alone */
    COLUMN_LINEAGE_B,
    COLUMN_AT, /* in place of the next two */
    COLUMN_START,
    COLUMN_END,
    COLUMN_CHANCE,
    COLUMN_ROLES
};

/* A set of roles is these ORed. */
#define ROLE(name) (1U << COLUMN_##name)
#define FIGURE_ROLES (ROLE(LINEAGE) - ROLE(LENGTH))
#define TIME_ROLES (ROLE(AT) | ROLE(START) | ROLE(END))
#define LINEAGE_ROLES (ROLE(LINEAGE) | ROLE(LINEAGE_A) | ROLE(LINEAGE_B))

struct result_row {
    const struct window *window; /* with its interval, its kind and its outer row */
    struct text facts[SIDES];    /* as rows hold them (sort/facts.h) */
    struct text figures; /* as text, and held as facts are; only if the result has such columns */
    struct concatenation lineage; /* its rows only if the result has such columns */
    struct chance chance;         /* only if the result has that column */
    enum side outer_side;
};

/* As struct window_consumer, one stage later. */
struct row_consumer {
    void (*consume)(struct row_consumer *self, const struct result_row *row);
    void (*close)(struct row_consumer *self, struct window_counts *sum);
};

#endif
