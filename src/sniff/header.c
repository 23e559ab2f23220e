/* Tells the header from the titles and comments above it and the data below it.
 *
 *     Hotels, by week          a title
 *     Period,spring,,          a title that happens to name a role
 *     Hotel,Loc,Start,End      the header
 *     hotel1,ZAK,4,6           data, which confirms it
 *
 * The header is the row that names the interval. Where none does, it is the first row that is as
 * wide as the data. What stands above it is skipped, so all of that is checked not to be data. */
#include "sniff/header.h"

#include "csv/blank.h"

static size_t count_columns(column_set columns)
{
    return (size_t)__builtin_popcountll(columns);
}

static bool has_time_for_start(const struct row_pattern *row, const struct row_pattern *header)
{
    return row->times & (header->starts ? header->starts : ~(column_set)0);
}

static bool is_data_under(const struct row_pattern *row, const struct row_pattern *header)
{
    return !row->comment && row->count >= header->reach && row->reach <= header->count &&
           has_time_for_start(row, header);
}

/* Whether a row that names the interval shows an earlier such row to have been a title. */
static bool supersedes(const struct row_pattern *later, const struct row_pattern *earlier)
{
    if (later->times || later->names < (earlier->times ? NAMES_ONE_COLUMN : earlier->names))
        return false;
    return earlier->comment || earlier->times || later->names > earlier->names ||
           later->reach > earlier->count || (earlier->values <= 2 && later->values > 2);
}

/* A data row may hold a word such as `T` or `to`. A header with times in it, such as years, is
 * believed only on better evidence or at the very top. */
static bool may_be_header(const struct row_pattern *row, bool at_top)
{
    return row->names == NAMES_BOTH_BOUNDS ||
           (row->names == NAMES_ONE_COLUMN && (at_top || !row->times));
}

static const struct row_pattern *find_by_names(const struct preview *preview, bool *confirmed)
{
    const struct row_pattern *header = NULL;
    for (size_t i = 0; i < preview->count && !*confirmed; i++) {
        const struct row_pattern *row = &preview->rows[i];
        if (header && is_data_under(row, header))
            *confirmed = true;
        else if (header ? supersedes(row, header) : may_be_header(row, i == 0))
            header = row;
    }
    /* One word, with nothing under it to bear it out, is too little to skip rows for. */
    bool doubtful = header && !*confirmed && header->names == NAMES_ONE_COLUMN;
    return doubtful && header != preview->rows ? NULL : header;
}

/* The most common number of cells. Rows with times may outvote all others, and a header with no
 * rows outvotes its narrower title. */
static size_t usual_width(const struct preview *preview, size_t votes_of_times)
{
    size_t width = 0;
    size_t most = 0;
    for (size_t i = 0; i < preview->count; i++) {
        size_t count = preview->rows[i].count;
        size_t votes = 0;
        for (size_t j = i; j < preview->count && count != width; j++)
            if (preview->rows[j].count == count)
                votes += preview->rows[j].times ? votes_of_times : 1;
        if (votes > most || (votes == 1 && most == 1 && count > width)) {
            most = votes;
            width = count;
        }
    }
    return width;
}

/* The first of the fullest rows of the usual width, with times if there is one. */
static const struct row_pattern *find_typical(const struct preview *preview)
{
    size_t width = usual_width(preview, PREVIEW_ROWS);
    const struct row_pattern *typical = preview->rows;
    for (size_t i = 1; i < preview->count; i++) {
        const struct row_pattern *row = &preview->rows[i];
        bool better =
            !row->times == !typical->times ? row->values > typical->values : !typical->times;
        if (row->count == width && (typical->count != width || better))
            typical = row;
    }
    return typical;
}

static const struct row_pattern *find_by_width(const struct preview *preview,
                                               const struct row_pattern *typical)
{
    const struct row_pattern *row = preview->rows;
    while (row < typical &&
           (row->comment || row->reach < typical->reach || row->reach > typical->count))
        row++;
    if (!has_time_for_start(row, row))
        return row;
    /* That is data. A header above it is a comment, or lacks names, or has too many. */
    while (row > preview->rows && has_time_for_start(row - 1, row - 1))
        row--;
    if (row == preview->rows)
        return row;
    const struct row_pattern *above = row - 1;
    bool plausible =
        above->comment ? above->count == typical->count : above->reach > 1 || typical->reach == 1;
    return plausible ? above : row;
}

static const struct row_pattern *find_first_data(const struct preview *preview,
                                                 const struct row_pattern *typical)
{
    const struct row_pattern *row = preview->rows;
    while (row < typical && row->comment && row->count != typical->count)
        row++;
    return row;
}

/* A title may hold a date, so one time is not enough: the row must fill the table as data would. */
static bool looks_like_data(const struct row_pattern *row, const struct row_pattern *header)
{
    if (row->count < header->reach || row->comment)
        return false;
    if (count_columns(row->times) >= 2 && row->reach >= header->reach)
        return true;
    if (!(row->times & header->starts) || (row->words & header->ends))
        return false;
    return (row->times & header->ends) ||
           (row->reach + 1 >= header->reach && (row->values > 1 || header->values == 1));
}

static void weigh_rows(struct table_top *top, const struct row_pattern *first,
                       const struct row_pattern *end)
{
    size_t fitting = 0;
    for (const struct row_pattern *row = first; row < end; row++) {
        fitting += row->reach <= top->width && row->count >= first->reach;
        top->intervals += (row->times & first->starts) && !(row->words & first->ends);
        top->times += count_columns(row->times);
    }
    top->regular = top->width > 1 && first->count > 1 && 4 * fitting >= 3 * (size_t)(end - first);
}

struct table_top header_find(const struct preview *preview, bool no_header)
{
    struct table_top top = {0};
    if (preview->count == 0)
        return top;
    const struct row_pattern *typical = find_typical(preview);
    const struct row_pattern *first =
        no_header ? find_first_data(preview, typical) : find_by_names(preview, &top.confirmed);
    if (!first)
        first = find_by_width(preview, typical);
    else if (!no_header)
        top.names = first->names;
    top.first = *first;
    top.width = typical->count;
    top.below = first + 1 < preview->rows + preview->count ? first[1].raw : TEXT("");
    for (const struct row_pattern *row = preview->rows; row < first && !top.stray.line; row++)
        if (looks_like_data(row, first))
            top.stray = *row;
    weigh_rows(&top, first, preview->rows + preview->count);
    return top;
}

/* Nothing shows that a skipped row was no data, so a title must be a comment or mostly empty. */
static bool is_timeless_title(const struct row_pattern *row, size_t width, bool no_header)
{
    bool plainly = starts_with(row->raw, TEXT("# ")) || starts_with(row->raw, TEXT("##"));
    if (starts_with(row->raw, TEXT("#")) && (row->count != width || plainly))
        return row->count != width || !(no_header || row[1].times);
    /* Without a blank line below, it may be the header of a list whose cells hold a comma. */
    if (row->count == 1 && width == 2 && row[1].line == row->line + 1)
        return false;
    return !no_header && 2 * row->reach <= width && (row->reach == 1 || row->times);
}

struct table_top header_find_without_times(const struct preview *preview, bool no_header)
{
    if (preview->count == 0)
        return (struct table_top){0};
    const struct row_pattern *first = preview->rows;
    const struct row_pattern *end = first + preview->count;
    struct table_top top = {.width = usual_width(preview, 1)};
    size_t reach = 0;
    for (const struct row_pattern *row = first; row < end; row++)
        reach = larger(row->count == top.width ? row->reach : 0, reach);
    while (first + 1 < end && is_timeless_title(first, top.width, no_header) &&
           (first->reach < reach || starts_with(first->raw, TEXT("#"))))
        first++;
    top.first = *first;
    top.below = first + 1 < end ? first[1].raw : TEXT("");
    weigh_rows(&top, first, end);
    return top;
}

/* Spaces within cells make the rows of an aligned table wider than its header, but the ruler shows
 * where that is. R quotes its names, and counts its rows from "1". */
struct table_top header_find_among_blanks(const struct preview *preview, bool no_header)
{
    struct table_top top = header_find(preview, no_header);
    for (size_t i = 1; i < preview->count && !no_header; i++) {
        const struct row_pattern *above = &preview->rows[i - 1];
        const struct row_pattern *row = &preview->rows[i];
        if (above->line > top.first.line)
            break;
        if (blank_is_ruler(row->raw))
            return (struct table_top){.first = *above,
                                      .stray = top.stray,
                                      .below = row->raw,
                                      .ruled = true,
                                      .width = row->count,
                                      .regular = true,
                                      .times = top.times};
        top.row_names |= above->line == top.first.line && starts_with(above->raw, TEXT("\"")) &&
                         starts_with(row->raw, TEXT("\"1\" ")) && row->count == above->count + 1;
    }
    return top;
}
