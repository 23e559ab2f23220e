/* ASCII changes case eight bytes at a time, and other text a character at a time. */
#include "theta/strings.h"

#define EACH_BYTE 0x0101010101010101U
#define HIGH_BITS 0x8080808080808080U

enum { CHARACTER_MAX = 4 };

static struct text after(struct text text, size_t len)
{
    return (struct text){text.ptr + len, text.len - len};
}

/* Flips the case of the 26 letters from `first` on, in the bytes before the first that is not
 * ASCII. Each sum carries into the high bit of the bytes that have reached its bound. */
static uint64_t flip_letters(uint64_t word, unsigned first)
{
    uint64_t from_first = word + EACH_BYTE * (0x80 - first);
    uint64_t past_last = word + EACH_BYTE * (0x80 - first - 26);
    return word ^ (from_first & ~past_last & HIGH_BITS) >> 2;
}

/* False, with rubbish at `to`, unless all the text is ASCII. */
static bool set_ascii_case(struct text text, enum letter_case wanted, char *to)
{
    unsigned first = wanted == CASE_LOWER ? 'A' : 'a';
    uint64_t seen = 0;
    size_t at = 0;
    for (; at + 8 <= text.len; at += 8) {
        uint64_t word = load_word(text.ptr + at);
        seen |= word;
        store_word(to + at, flip_letters(word, first));
    }
    uint64_t tail = load_word(text.ptr + at) & (((uint64_t)1 << 8 * (text.len - at)) - 1);
    store_word(to + at, flip_letters(tail, first));
    return ((seen | tail) & HIGH_BITS) == 0;
}

static char *put_character(char *out, uint32_t code)
{
    static const unsigned leads[] = {0, 0xC0, 0xE0, 0xF0};
    unsigned more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    *out++ = (char)(leads[more] | code >> 6 * more);
    while (more-- > 0)
        *out++ = (char)(0x80 | (code >> 6 * more & 0x3F));
    return out;
}

static bool set_any_case(struct text text, enum letter_case wanted, struct buffer *out)
{
    while (text.len > 0) {
        char *to = buffer_reserve(out, CHARACTER_MAX);
        if (!to)
            return false;
        uint32_t code = 0;
        size_t len = utf8_decode(text, &code);
        if (len == 0)
            *to++ = *text.ptr;
        else
            to = put_character(to, utf8_set_case(code, wanted));
        buffer_end_at(out, to);
        text = after(text, len ? len : 1);
    }
    return true;
}

bool string_set_case(struct text text, enum letter_case wanted, struct buffer *out)
{
    buffer_clear(out);
    char *to = buffer_reserve(out, text.len);
    if (!to)
        return false;
    if (!set_ascii_case(text, wanted, to))
        return utf8_has_tables() && set_any_case(text, wanted, out);
    out->len = text.len;
    return true;
}

static bool is_blank(char c)
{
    return c == ' ' || c == '\t';
}

struct text string_trim(struct text text)
{
    while (text.len > 0 && is_blank(text.ptr[0]))
        text = after(text, 1);
    while (text.len > 0 && is_blank(text.ptr[text.len - 1]))
        text.len--;
    return text;
}

/* Steps over the first character of each, if they match. Neither is empty. */
static bool match_character(struct text *text, struct text *pattern)
{
    bool any = pattern->ptr[0] == '_';
    if (!any && pattern->ptr[0] != text->ptr[0])
        return false;
    size_t len = utf8_step(*text);
    if (!any && (unsigned char)text->ptr[0] >= 0x80 &&
        (utf8_step(*pattern) != len || memcmp(text->ptr, pattern->ptr, len) != 0))
        return false;
    *text = after(*text, len);
    *pattern = after(*pattern, any ? 1 : len);
    return true;
}

/* Only the latest % is ever tried again: it can take up whatever an earlier one might. */
bool string_like(struct text text, struct text pattern)
{
    struct text retry_text = {0};
    struct text retry_pattern = {0};
    for (;;) {
        if (pattern.len > 0 && pattern.ptr[0] == '%') {
            pattern = after(pattern, 1);
            if (pattern.len == 0)
                return true;
            retry_text = text;
            retry_pattern = pattern;
        } else if (text.len == 0) {
            return pattern.len == 0;
        } else if (pattern.len == 0 || !match_character(&text, &pattern)) {
            if (retry_text.len == 0)
                return false;
            text = retry_text = after(retry_text, utf8_step(retry_text));
            pattern = retry_pattern;
        }
    }
}
