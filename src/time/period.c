/* A semicolon parts the bounds if there is one, which leaves commas free for decimals. No time
 * holds a quote or a backslash, so a bound's quotes need only be taken off. */
#include "time/period.h"

static struct text bound_between(const char *from, const char *to)
{
    while (from < to && *from == ' ')
        from++;
    while (from < to && to[-1] == ' ')
        to--;
    if (to - from > 2 && *from == '"' && to[-1] == '"') {
        from++;
        to--;
    }
    return text_between(from, to);
}

bool period_split(struct text cell, struct period *out)
{
    if (cell.len < 3)
        return false;
    const char *first = cell.ptr;
    const char *last = cell.ptr + cell.len - 1;
    out->start_excluded = *first == '(' || *first == ']';
    out->end_included = *last == ']';
    if ((!out->start_excluded && *first != '[') ||
        (!out->end_included && *last != ')' && *last != '['))
        return false;
    char separator = text_holds(cell, ';') ? ';' : ',';
    const char *middle = NULL;
    bool quoted = false;
    for (const char *at = first + 1; at < last; at++) {
        quoted ^= *at == '"';
        if (quoted || *at != separator)
            continue;
        if (middle)
            return false;
        middle = at;
    }
    if (!middle)
        return false;
    out->start = bound_between(first + 1, middle);
    out->end = bound_between(middle + 1, last);
    return true;
}
