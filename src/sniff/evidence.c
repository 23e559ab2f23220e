/* Rows that do not fit the header have no say: they will be bad rows. */
#include "sniff/evidence.h"

#include "base/chance.h"
#include "sniff/columns.h"
#include "sniff/sample_pass.h"
#include "sniff/vocabulary.h"
#include "time/interval_style.h"
#include "time/spelling.h"

static size_t widen_to(size_t width, size_t column)
{
    return column != NO_COLUMN && column >= width ? column + 1 : width;
}

static void start(struct evidence *seen, const struct input_layout *layout)
{
    const struct roles *roles = &layout->roles;
    size_t width =
        layout->options->no_header ? 0 : cells_reach(layout->names, layout->header_width);
    width = widen_to(widen_to(width, roles->first), roles->second);
    width = widen_to(widen_to(width, roles->prob), roles->id);
    width = widen_to(widen_to(width, roles->clocks[0]), roles->clocks[1]);
    *seen = (struct evidence){.least_width = width, .width = width};
    seen->named_percent = roles->prob != NO_COLUMN && text_holds(layout->names[roles->prob], '%');
    if (layout->options->prob || roles->prob != NO_COLUMN)
        return;
    for (size_t column = 0; column < width && seen->score_count < SCORE_COLUMNS; column++)
        if (roles_leave(roles, column) && name_meaning(layout->names[column]) == NAME_SCORE)
            seen->scores[seen->score_count++].column = column;
}

/* True for 1,5 and 0,125 and 1234,567, but not for 1,234. */
static bool has_decimal_comma(struct text cell)
{
    const char *comma = memchr(cell.ptr, ',', cell.len);
    decimal value = 0;
    if (!comma || decimal_parse(cell, ',', &value) != DECIMAL_OK)
        return false;
    int64_t floor = decimal_floor(value);
    return cell.ptr + cell.len - comma != 4 || floor == 0 || floor == -1 || floor >= 1000 ||
           floor < -1000;
}

static void note_scores(struct evidence *seen, const struct input_layout *layout,
                        const struct text *cells)
{
    size_t kept = 0;
    for (size_t i = 0; i < seen->score_count; i++) {
        struct score score = seen->scores[i];
        struct text cell = trimmed(cells[score.column]);
        struct chance chance = CHANCE_CERTAIN;
        bool missing = text_is_null(cell, layout->options->nulls) || text_equal(cell, TEXT("NA"));
        if (!missing && !chance_parse(cell, comma_or_point(cell), &chance))
            continue;
        score.uncertain |= chance.q > 0;
        seen->scores[kept++] = score;
    }
    seen->score_count = kept;
}

static bool is_tiny(struct text cell)
{
    const double tiny = 1e-4;
    struct chance chance;
    return cell.len > 3 &&
           (cell.ptr[0] != '0' ||
            starts_with((struct text){cell.ptr + 2, cell.len - 2}, TEXT("0000"))) &&
           chance_parse(cell, comma_or_point(cell), &chance) && chance.p > 0 && chance.p < tiny;
}

static void note_chance(struct evidence *seen, struct text cell)
{
    seen->chance_point = seen->chance_point || text_holds(cell, '.');
    seen->chance_comma = seen->chance_comma || text_holds(cell, ',');
    seen->tiny_chances += is_tiny(cell);
    if (seen->named_percent && cell.len > 0 && ascii_is_digit(cell.ptr[cell.len - 1]))
        seen->bare_percentage = true;
}

/* A result's times have no comma, and their fractions no last zero. */
static void note_time(struct evidence *seen, struct text cell)
{
    seen->time_comma |= text_holds(cell, ',');
    seen->time_like_ours |= number_is_doubtful(cell, '.') && cell.ptr[cell.len - 1] != '0';
}

static void note_values(struct evidence *seen, struct input_layout *layout,
                        const struct text *cells, const struct csv_record *record)
{
    struct written_time times[2];
    layout_interval_cells(layout, cells, times);
    seen->timed_rows += interval_learn(layout->intervals, times, record->line);
    if (format_is(layout->options->time_format, COMMA_FORMAT)) {
        note_time(seen, times[0].cell);
        note_time(seen, times[1].cell);
    }
    layout->hash_rows |= starts_with(cells[0], TEXT("#"));
    if (layout->roles.prob != NO_COLUMN)
        note_chance(seen, cells[layout->roles.prob]);
    note_scores(seen, layout, cells);
    if (layout->dialect.delimiter != ',' && !seen->decimal_comma && text_holds(record->raw, ','))
        for (size_t column = 0; column < record->count; column++)
            seen->decimal_comma |= has_decimal_comma(cells[column]);
}

/* As in 2020-03-15 14h30, 15 Mar 20 and 2:30 PM, cut at their spaces. */
static bool goes_on(struct text start, struct text next)
{
    struct moment moment;
    struct text rest = next;
    if (take_month(&rest, &(unsigned){0}) || take_meridiem(&rest, &(enum meridiem){MERIDIEM_NONE}))
        return rest.len == 0 || !ascii_is_letter(*rest.ptr);
    return digits_take(&next).len > 0 && spelling_read(start, ORDER_EITHER, &moment) &&
           moment.kind == TIME_DATE;
}

static void note_row(struct evidence *seen, struct input_layout *layout,
                     const struct csv_batch *batch, const struct csv_record *record)
{
    if (record->broken)
        return;
    const struct text *cells = batch->cells + record->first;
    size_t reach = cells_reach(cells, record->count);
    if (seen->rows++ == 0) {
        seen->first_row = show(record->raw);
        seen->first_row_line = record->line;
    }
    seen->one_over_rows += record->count == layout->header_width + 1;
    /* A surplus cell and a value under no name are the marks of an unquoted delimiter. */
    bool shifted = record->count > layout->header_width && reach > seen->least_width &&
                   !layout->options->no_header;
    if (record->count < seen->least_width || reach > layout->header_width || shifted ||
        columns_repeat(layout, cells, record->count))
        return;
    if (record->count > layout->header_width) {
        seen->padded_rows++;
        seen->widest_padded = widen_to(seen->widest_padded, record->count - 1);
    }
    size_t next = layout->roles.first + 1;
    if (seen->rows == 1 && next > 0 && next < record->count && roles_leave(&layout->roles, next))
        seen->start_goes_on = goes_on(cells[next - 1], cells[next]);
    if (reach > seen->width)
        seen->width = reach;
    note_values(seen, layout, cells, record);
}

/* Returns whether it is a row. */
static bool note_line(struct evidence *seen, struct input_layout *layout,
                      const struct sample_pass *sample)
{
    enum line_kind kind = line_kind_learn(layout, &sample->batch, sample->record);
    if (seen->lines[kind].count++ == 0)
        seen->lines[kind].line = sample->record->line;
    return kind == LINE_ROW;
}

bool evidence_of_decimal_commas(const struct input_layout *layout)
{
    return layout->seen->decimal_comma ||
           (layout->dialect.delimiter == ';' && !layout->seen->chance_point);
}

bool evidence_gather(struct input_layout *layout, struct error *err)
{
    const struct file_list *folder = layout->schema.folder;
    struct evidence *seen = layout->seen = allocate(sizeof *seen, err);
    layout->tops = allocate((folder ? folder->count : 1) * sizeof *layout->tops, err);
    if (!seen || !layout->tops)
        return false;
    struct sample_pass sample;
    start(seen, layout);
    for (sample_open(&sample, layout, err); sample_next(&sample);)
        if (note_line(seen, layout, &sample))
            note_row(seen, layout, &sample.batch, sample.record);
    time_style_tally(&layout->intervals->times);
    return sample_close(&sample);
}
