/* Shows the one line that holds the fault, cut to some characters on each side of it. The caret is
 * indented by the width of what is shown before it, escapes and wide characters included. */
#include "theta/caret.h"

#include "base/utf8.h"

enum { SHOWN_BEFORE = 60, SHOWN_AFTER = 30 };

/* A character is shown in 8 bytes at most, as two escapes. */
struct excerpt {
    char text[(size_t)8 * (SHOWN_BEFORE + SHOWN_AFTER) + sizeof "......"];
    size_t len;
};

static bool ends_line(char c)
{
    return c == '\n' || c == '\r';
}

static size_t count_characters(struct text text)
{
    size_t count = 0;
    for (; text.len > 0; count++)
        drop_bytes(&text, utf8_step(text));
    return count;
}

static void put(struct excerpt *excerpt, const char *string)
{
    excerpt->len = (size_t)(stpcpy(excerpt->text + excerpt->len, string) - excerpt->text);
}

/* Shows `count` characters after the first `skip`, and "..." for what is left out. */
static void put_part(struct excerpt *excerpt, struct text text, size_t skip, size_t count)
{
    if (skip > 0)
        put(excerpt, "...");
    for (size_t i = 0; text.len > 0 && i < skip + count; i++) {
        size_t len = utf8_step(text);
        if (i >= skip)
            put(excerpt, *text.ptr == '\t' ? " " : show((struct text){text.ptr, len}).text);
        drop_bytes(&text, len);
    }
    if (text.len > 0)
        put(excerpt, "...");
}

void caret_append(struct error *err, const struct span *span)
{
    const char *at = span->text.ptr;
    const char *start = at;
    while (start > span->source.ptr && !ends_line(start[-1]))
        start--;
    const char *end = at;
    while (end < span->source.ptr + span->source.len && !ends_line(*end))
        end++;

    struct text before = text_between(start, at);
    struct excerpt excerpt = {0};
    size_t count = count_characters(before);
    put_part(&excerpt, before, count > SHOWN_BEFORE ? count - SHOWN_BEFORE : 0, SHOWN_BEFORE);
    size_t indent = utf8_width((struct text){excerpt.text, excerpt.len});
    put_part(&excerpt, text_between(at, end), 0, SHOWN_AFTER);
    error_set(err, ERROR_USAGE, "%s\n  %s\n  %*s^", err->message, excerpt.text, (int)indent, "");
}

void caret_place(struct error *err, const struct span *span)
{
    error_prefix(err, "%s: ", span->option);
    caret_append(err, span);
}
