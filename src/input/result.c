#include "input/result.h"

#include "input/outline.h"
#include "time/number.h"

/* Takes the last cell off a row. Our own last cells need no quotes. */
static struct text take_last(struct text *row, char delimiter)
{
    const char *end = row->ptr + row->len;
    const char *before = row->len ? memrchr(row->ptr, delimiter, row->len) : NULL;
    const char *start = before ? before + 1 : row->ptr;
    row->len = before ? (size_t)(before - row->ptr) : 0;
    return (struct text){start, (size_t)(end - start)};
}

enum likeness result_likeness(struct text header, char delimiter)
{
    if (header.len == 0 || (delimiter != ',' && delimiter != '\t'))
        return UNLIKE_A_RESULT;
    struct text name = take_last(&header, delimiter);
    if (text_equal(name, TEXT("p"))) /* which --windows lacks */
        name = take_last(&header, delimiter);
    if (!text_equal(name, TEXT("te")) || !text_equal(take_last(&header, delimiter), TEXT("ts")))
        return UNLIKE_A_RESULT;
    name = take_last(&header, delimiter);
    bool has_lineage = text_equal(name, TEXT("lineage")) || text_equal(name, TEXT("lineage_s"));
    return has_lineage ? SURELY_A_RESULT : LIKE_A_RESULT;
}

static bool has_decimal_point(struct text cell)
{
    decimal value = 0;
    return memchr(cell.ptr, '.', cell.len) && decimal_parse(cell, '.', &value) == DECIMAL_OK &&
           !number_is_doubtful(cell, '.');
}

bool result_shows_decimal_points(struct text sample, char delimiter,
                                 const struct input_options *options)
{
    struct outline outline;
    outline_make(&outline, sample, delimiter, options);
    bool has_p = false;
    for (size_t i = 0; i < outline.count; i++) {
        struct text row = outline.rows[i].raw;
        struct text end = take_last(&row, delimiter);
        has_p |= text_equal(end, TEXT("p"));
        if (has_p)
            end = take_last(&row, delimiter);
        if (has_decimal_point(end) || has_decimal_point(take_last(&row, delimiter)))
            return true;
    }
    return false;
}
