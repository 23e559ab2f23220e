/* A record to a row, as the layout says. */
#ifndef TPJOIN_INPUT_DECODE_H
#define TPJOIN_INPUT_DECODE_H

#include "base/chance.h"
#include "sniff/layout.h"
#include "time/interval.h"

struct input_row {
    const struct text *cells; /* schema.width of them, padded */
    struct interval interval;
    struct chance chance;
    struct text chance_text; /* padded, for chance_respell; "1" without such a column */
    char chance_mark;
    char verbatim; /* as in the batch that has the cells, or 0 */
};

bool decode_row(const struct input_layout *layout, const struct csv_batch *batch,
                const struct csv_record *record, struct input_row *row, struct error *err);

/* Its three steps, for a row that may not need them all. The others need the first. */
bool decode_cells(const struct input_layout *layout, const struct csv_batch *batch,
                  const struct csv_record *record, struct input_row *row, struct error *err);
bool decode_interval(const struct input_layout *layout, struct input_row *row, struct error *err);
bool decode_chance(const struct input_layout *layout, struct input_row *row, struct error *err);

#endif
