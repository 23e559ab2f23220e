/* What the sample's data rows show, for the rules to judge (rules.c). */
#ifndef TPJOIN_SNIFF_EVIDENCE_H
#define TPJOIN_SNIFF_EVIDENCE_H

#include "sniff/line_kind.h"

enum { SCORE_COLUMNS = 8 };

struct evidence {
    size_t least_width; /* up to the last column with a name or a role */
    size_t width;       /* and up to the last with a value */

    size_t rows;
    size_t timed_rows;    /* that fit the header, and have times for their bounds */
    size_t padded_rows;   /* with more cells than the header, the surplus empty */
    size_t widest_padded; /* the most cells among those */
    size_t one_over_rows; /* with one cell more than the header, empty or not */
    struct shown first_row;
    uint64_t first_row_line;
    struct witness lines[LINE_KINDS]; /* those that are no rows */

    bool start_goes_on; /* in the first row, the next cell could be more of the start */
    bool decimal_comma; /* a number has a comma that cannot be one between thousands */
    bool chance_point, chance_comma;
    bool time_comma, time_like_ours; /* 1,5 and 1.125; noted only under decimal-comma */
    bool named_percent;              /* the probability's name has a % sign */
    bool bare_percentage;            /* and one of its cells has none */
    size_t tiny_chances;             /* above 0 and below 0.0001 */

    /* The columns that could be an unused probability, while their cells bear that out. */
    struct score {
        size_t column;
        bool uncertain; /* a cell is below 1 */
    } scores[SCORE_COLUMNS];
    size_t score_count;
};

/* Whether its numbers have decimal commas, or its semicolons suggest so. */
bool evidence_of_decimal_commas(const struct input_layout *layout);

/* Sets the layout's `seen`, and what it says of lines that are no rows. Also shows each row to the
 * layout's interval style. */
bool evidence_gather(struct input_layout *layout, struct error *err);

#endif
