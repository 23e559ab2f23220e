#include "sniff/earlier_result.h"

#include "time/number.h"

/* Rows that start further in may be cut short by the end of the sample. */
enum { WEIGHED_SIZE = 64 << 10 };

/* Takes the last cell off a row. Our own last cells need no quotes. */
static struct text take_last(struct text *row, char delimiter)
{
    const char *end = row->ptr + row->len;
    const char *before = row->len ? memrchr(row->ptr, delimiter, row->len) : NULL;
    const char *start = before ? before + 1 : row->ptr;
    row->len = before ? (size_t)(before - row->ptr) : 0;
    return text_between(start, end);
}

/* The columns that a result ends in. */
struct result_ending {
    enum likeness likeness;
    size_t times; /* ts and te, or at */
    bool has_p;
};

static bool ends_in_totals(struct text header, struct text name, char delimiter)
{
    while (starts_with(name, TEXT("total_")))
        name = take_last(&header, delimiter);
    return text_equal(name, TEXT("expected_length"));
}

/* --windows writes a column of its own first, and no p. Nor have the buckets of --total a p. */
static struct result_ending weigh_header(const struct row_pattern *row, char delimiter)
{
    struct text header = row->raw;
    bool windows = starts_with(header, delimiter == ',' ? TEXT("window,") : TEXT("window\t"));
    struct text name = take_last(&header, delimiter);
    struct result_ending ending = {UNLIKE_A_RESULT, 2, text_equal(name, TEXT("p"))};
    if (ending.has_p)
        name = take_last(&header, delimiter);
    if (text_equal(name, TEXT("at")) && row->names == NAMES_ONE_COLUMN &&
        row->starts >> (row->count - 1 - ending.has_p) % 64 & 1)
        ending.times = 1;
    else if (!text_equal(name, TEXT("te")) ||
             !text_equal(take_last(&header, delimiter), TEXT("ts")))
        return ending;
    name = take_last(&header, delimiter);
    if (ending.has_p || windows)
        ending.likeness = text_equal(name, ending.has_p ? TEXT("lineage") : TEXT("lineage_s"))
                              ? SURELY_A_RESULT
                              : LIKE_A_RESULT;
    if (!ending.has_p && ending.times == 2 && ends_in_totals(header, name, delimiter))
        ending.likeness = SURELY_A_RESULT;
    return ending;
}

/* Returns false for a time that we would not write so, such as 1,5 or 1.000. */
static bool weigh_time(struct text cell, struct result_evidence *evidence)
{
    if (text_holds(cell, ',') || text_holds(cell, '"'))
        return false;
    const char *point = memchr(cell.ptr, '.', cell.len);
    if (!point)
        return true;
    decimal value = 0;
    if (decimal_parse(cell, '.', &value) == DECIMAL_OK && !number_is_doubtful(cell, '.'))
        evidence->decimal_point = true;
    return cell.ptr[cell.len - 1] != '0' && memrchr(cell.ptr, '.', cell.len) == point;
}

struct result_evidence result_weigh(const struct preview *preview, char delimiter)
{
    const struct result_evidence unlike = {UNLIKE_A_RESULT, false};
    const struct row_pattern *header = preview->rows;
    if (delimiter != ',' && delimiter != '\t')
        return unlike;
    struct result_ending ending = weigh_header(header, delimiter);
    struct result_evidence evidence = {.likeness = ending.likeness};
    if (evidence.likeness == UNLIKE_A_RESULT)
        return unlike;
    for (size_t i = 1; i < preview->count; i++) {
        struct text row = preview->rows[i].raw;
        if (row.ptr - header->raw.ptr > WEIGHED_SIZE)
            break;
        if (preview->rows[i].count != header->count)
            return unlike;
        if (ending.has_p)
            (void)take_last(&row, delimiter);
        for (size_t time = 0; time < ending.times; time++)
            if (!weigh_time(take_last(&row, delimiter), &evidence))
                return unlike;
    }
    return evidence;
}

static bool is_named(const struct input_layout *layout, size_t column, struct text name)
{
    return column != NO_COLUMN && text_equal(layout->names[column], name);
}

bool may_be_edited_result(const struct input_layout *layout)
{
    const struct roles *roles = &layout->roles;
    char delimiter = layout->dialect.delimiter;
    bool our_times = roles->form == INTERVAL_INSTANT
                         ? is_named(layout, roles->first, TEXT("at"))
                         : is_named(layout, roles->first, TEXT("ts")) &&
                               is_named(layout, roles->second, TEXT("te"));
    return layout->result.likeness != UNLIKE_A_RESULT ||
           ((delimiter == ',' || delimiter == '\t') && our_times &&
            is_named(layout, roles->prob, TEXT("p")));
}

bool format_is_of_facts(const struct input_layout *layout)
{
    return format_is(layout->options->time_format, COMMA_FORMAT) &&
           (layout->result.likeness == SURELY_A_RESULT || layout->result.decimal_point);
}
