#include "base/visible.h"

#include "base/utf8.h"

static bool is_printable_ascii(char c)
{
    return c >= ' ' && c <= '~';
}

static bool must_escape(uint32_t code)
{
    bool control = code < 0x20 || (code >= 0x7F && code < 0xA0);
    bool layout = (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
    return control || layout || code == 0xFFFE || code == 0xFFFF;
}

/* Appends the first character of the text, and returns its length. */
static size_t append_character(struct buffer *out, struct text text)
{
    uint32_t code = 0;
    size_t len = utf8_decode(text, &code);
    char *to = buffer_reserve(out, ESCAPE_MAX);
    if (to && len > 0 && !must_escape(code))
        buffer_end_at(out, mempcpy(to, text.ptr, len));
    else if (to)
        buffer_end_at(out, len > 1 ? put_escape(to, 'u', code)
                                   : put_escape(to, 'x', (unsigned char)text.ptr[0]));
    return len ? len : 1;
}

void append_visible(struct buffer *out, struct text text)
{
    for (size_t at = 0; at < text.len;) {
        size_t start = at;
        while (at < text.len && is_printable_ascii(text.ptr[at]))
            at++;
        buffer_append(out, (struct text){text.ptr + start, at - start});
        if (at < text.len)
            at += append_character(out, (struct text){text.ptr + at, text.len - at});
    }
}
