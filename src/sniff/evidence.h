/* What the sample's data rows show, for the rules to judge (rules.c). */
#ifndef TPJOIN_SNIFF_EVIDENCE_H
#define TPJOIN_SNIFF_EVIDENCE_H

#include "sniff/layout.h"

enum { SCORE_COLUMNS = 8 };

struct evidence {
    size_t least_width; /* up to the last column with a name or a role */
    size_t width;       /* and up to the last with a value */

    size_t rows;
    size_t padded_rows;   /* with more cells than the header, the surplus empty */
    size_t widest_padded; /* the most cells among those */
    size_t one_over_rows; /* with one cell more than the header, empty or not */
    struct shown first_row;
    uint64_t first_row_line;

    bool decimal_comma; /* a number has a comma that cannot be one between thousands */
    bool chance_point, chance_comma;
    bool time_comma, time_like_ours; /* 1,5 and 1.125; noted only under decimal-comma */
    bool bare_percentage; /* the probability's name has a % sign, and one of its cells has none */

    /* The columns that could be an unused probability, while their cells bear that out. */
    struct score {
        size_t column;
        bool uncertain; /* a cell is below 1 */
    } scores[SCORE_COLUMNS];
    size_t score_count;
};

void evidence_start(struct evidence *seen, const struct input_layout *layout);
/* Also shows the row to the layout's interval style. */
void evidence_add(struct evidence *seen, struct input_layout *layout, const struct csv_batch *batch,
                  const struct csv_record *record);

#endif
