/* From the table's first record to the schema: names, roles and facts. */
#ifndef TPJOIN_SNIFF_COLUMNS_H
#define TPJOIN_SNIFF_COLUMNS_H

#include "sniff/header.h"
#include "sniff/layout.h"

/* The columns include empty trailing ones until columns_settle has the table's true width. */
bool columns_read(struct input_layout *layout, const struct table_top *top,
                  const struct csv_batch *batch, struct error *err);
/* Only the names, without their roles. */
bool columns_name(struct input_layout *layout, const struct table_top *top,
                  const struct csv_batch *batch, struct error *err);
bool columns_settle(struct input_layout *layout, size_t width, struct error *err);
/* Fails if the header holds times in the user's own format, which look like none until the style of
 * the times is settled. */
bool columns_check_header(const struct input_layout *layout, struct error *err);

/* Whether a row's cells repeat the header, as they do where two exports were concatenated. */
bool columns_repeat(const struct input_layout *layout, const struct text *cells, size_t count);

/* The number of cells up to the last that is not empty. */
static inline size_t cells_reach(const struct text *cells, size_t count)
{
    while (count > 0 && cells[count - 1].len == 0)
        count--;
    return count;
}

/* Whether there is a cell for each of `width` columns, and no value beyond them. */
static inline bool cells_fit(const struct text *cells, size_t count, size_t width)
{
    return count >= width && cells_reach(cells, count) <= width;
}

#endif
