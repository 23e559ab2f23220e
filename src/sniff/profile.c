/* Rows that do not fit the header have no say: they will be bad rows. */
#include "sniff/profile.h"

#include "base/chance.h"
#include "sniff/columns.h"
#include "sniff/vocabulary.h"
#include "time/interval_style.h"
#include "time/number.h"

static size_t widen_to(size_t width, size_t column)
{
    return column != NO_COLUMN && column >= width ? column + 1 : width;
}

void profile_start(struct profile *profile, const struct input_layout *layout)
{
    const struct roles *roles = &layout->roles;
    size_t width =
        layout->options->no_header ? 0 : cells_reach(layout->names, layout->header_width);
    width = widen_to(widen_to(width, roles->first), roles->second);
    width = widen_to(widen_to(width, roles->prob), roles->id);
    *profile = (struct profile){.least_width = width, .width = width};
    if (layout->options->prob || roles->prob != NO_COLUMN)
        return;
    for (size_t column = 0; column < width && profile->score_count < SCORE_COLUMNS; column++)
        if (roles_leave(roles, column) && name_meaning(layout->names[column]) == NAME_SCORE)
            profile->scores[profile->score_count++].column = column;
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

static void profile_scores(struct profile *profile, const struct input_layout *layout,
                           const struct text *cells)
{
    size_t kept = 0;
    for (size_t i = 0; i < profile->score_count; i++) {
        struct score score = profile->scores[i];
        struct text cell = trimmed(cells[score.column]);
        struct chance chance = CHANCE_CERTAIN;
        bool missing = text_is_null(cell, layout->options->nulls) || text_equal(cell, TEXT("NA"));
        if (!missing && !chance_parse(cell, text_holds(cell, ',') ? ',' : '.', &chance))
            continue;
        score.uncertain |= chance.q > 0;
        profile->scores[kept++] = score;
    }
    profile->score_count = kept;
}

static void profile_chance(struct profile *profile, const struct input_layout *layout,
                           struct text cell)
{
    profile->chance_point = profile->chance_point || text_holds(cell, '.');
    profile->chance_comma = profile->chance_comma || text_holds(cell, ',');
    if (text_holds(layout->names[layout->roles.prob], '%') && cell.len > 0 &&
        ascii_is_digit(cell.ptr[cell.len - 1]))
        profile->bare_percentage = true;
}

/* A result's times have no comma, and their fractions no last zero. */
static void profile_time(struct profile *profile, struct text cell)
{
    profile->time_comma |= text_holds(cell, ',');
    profile->time_like_ours |= number_is_doubtful(cell, '.') && cell.ptr[cell.len - 1] != '0';
}

static void profile_values(struct profile *profile, struct input_layout *layout,
                           const struct text *cells, const struct csv_record *record)
{
    struct text first = trimmed(cells[layout->roles.first]);
    struct text second = trimmed(cells[layout->second_cell]);
    interval_learn(layout->intervals, first, second, record->line);
    if (states_mark(layout->options->time_format, COMMA_FORMAT)) {
        profile_time(profile, first);
        profile_time(profile, second);
    }
    if (layout->roles.prob != NO_COLUMN)
        profile_chance(profile, layout, cells[layout->roles.prob]);
    profile_scores(profile, layout, cells);
    if (layout->dialect.delimiter != ',' && !profile->decimal_comma && text_holds(record->raw, ','))
        for (size_t column = 0; column < record->count; column++)
            profile->decimal_comma |= has_decimal_comma(cells[column]);
}

void profile_row(struct profile *profile, struct input_layout *layout,
                 const struct csv_batch *batch, const struct csv_record *record)
{
    if (record->broken)
        return;
    const struct text *cells = batch->cells + record->first;
    size_t reach = cells_reach(cells, record->count);
    if (profile->rows++ == 0) {
        profile->first_row = show(record->raw);
        profile->first_row_line = record->line;
    }
    profile->one_over_rows += record->count == layout->header_width + 1;
    /* A surplus cell and a value under no name are the marks of an unquoted delimiter. */
    bool shifted = record->count > layout->header_width && reach > profile->least_width &&
                   !layout->options->no_header;
    if (record->count < profile->least_width || reach > layout->header_width || shifted ||
        columns_repeat(layout, cells, record->count))
        return;
    if (record->count > layout->header_width) {
        profile->padded_rows++;
        profile->widest_padded = widen_to(profile->widest_padded, record->count - 1);
    }
    if (reach > profile->width)
        profile->width = reach;
    profile_values(profile, layout, cells, record);
}
