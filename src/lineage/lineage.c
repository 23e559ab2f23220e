#include "lineage/lineage.h"

#include <stdio.h>

struct shown show_variable(const struct lineage_variable *variable)
{
    struct shown shown = show(variable->name);
    size_t len = strlen(shown.text);
    if (is_alternative(variable) &&
        snprintf(shown.text + len, sizeof shown.text - len, "#%s", show(variable->tag).text) < 0)
        shown.text[len] = '\0';
    return shown;
}

bool fail_two_chances(const char *variable, struct chance a, struct chance b, struct error *err)
{
    return fail(err, "the variable '%s' " TWO_PROBABILITIES, variable, a.p, b.p);
}

static size_t skip_weight(struct text text, size_t at)
{
    if (at == text.len || text.ptr[at] != '[')
        return at;
    const char *close = memchr(text.ptr + at, ']', text.len - at);
    return close ? (size_t)(close - text.ptr) + 1 : text.len;
}

bool lineage_same(struct text a, struct text b)
{
    if (text_equal(a, b))
        return true;
    bool quoted = false;
    for (size_t i = 0, j = 0;; i++, j++) {
        if (!quoted) {
            i = skip_weight(a, i);
            j = skip_weight(b, j);
        }
        if (i == a.len || j == b.len)
            return i == a.len && j == b.len;
        if (a.ptr[i] != b.ptr[j])
            return false;
        quoted ^= a.ptr[i] == '\'';
    }
}

struct text lineage_take_disjunct(struct text *rest)
{
    static const struct text signs[] = {{" | ", sizeof " | " - 1}, {" ∨ ", sizeof " ∨ " - 1}};
    const struct text all = *rest;
    bool quoted = false;
    int depth = 0;
    for (size_t at = 0; at < all.len; at++) {
        quoted ^= all.ptr[at] == '\'';
        if (quoted)
            continue;
        depth += (all.ptr[at] == '(') - (all.ptr[at] == ')');
        for (size_t i = 0; depth == 0 && all.ptr[at] == ' ' && i < COUNT_OF(signs); i++) {
            *rest = (struct text){all.ptr + at, all.len - at};
            if (drop_prefix(rest, signs[i]))
                return (struct text){all.ptr, at};
        }
    }
    *rest = (struct text){all.ptr + all.len, 0};
    return all;
}
