#include "theta/functions.h"

#include "base/unicode.h"
#include "base/utf8.h"
#include "theta/caret.h"

bool number_abs(decimal number, decimal *result)
{
    *result = number == DECIMAL_MINUS_INFINITY ? DECIMAL_INFINITY : number;
    return *result >= decimal_make(0, 0) || decimal_subtract(decimal_make(0, 0), number, result);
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
        char *to = buffer_reserve(out, LONGEST_CHARACTER);
        if (!to)
            return false;
        uint32_t code = 0;
        size_t len = utf8_decode(text, &code);
        if (len == 0)
            *to++ = *text.ptr;
        else
            to = put_character(to, utf8_set_case(code, wanted));
        buffer_end_at(out, to);
        drop_bytes(&text, len ? len : 1);
    }
    return true;
}

/* ASCII changes eight bytes at a time, and other text a character at a time. */
static struct text set_case(struct text text, enum letter_case wanted, struct buffer *out)
{
    buffer_clear(out);
    char *to = buffer_reserve(out, text.len);
    if (to && set_ascii_case(text, wanted, to))
        out->len = text.len;
    else if (!to || !utf8_has_tables() || !set_any_case(text, wanted, out))
        return TEXT_NULL;
    return buffer_text(out);
}

static struct text lower(struct text text, struct buffer *out)
{
    return set_case(text, CASE_LOWER, out);
}

static struct text upper(struct text text, struct buffer *out)
{
    return set_case(text, CASE_UPPER, out);
}

static struct text trim(struct text text, struct buffer *out)
{
    (void)out;
    return trim_blanks(text);
}

static struct text fold(struct text text, struct buffer *out)
{
    buffer_clear(out);
    unicode_fold(text, out);
    return out->failed ? TEXT_NULL : buffer_text(out);
}

static const struct function functions[] = {
    {"abs", EXPR_CALL, TYPE_NUMBER, .of_number = number_abs},
    {"lower", EXPR_CALL, TYPE_TEXT, .of_text = lower, .keeps_numerals = true},
    {"upper", EXPR_CALL, TYPE_TEXT, .of_text = upper, .keeps_numerals = true},
    {"trim", EXPR_CALL, TYPE_TEXT, .of_text = trim, .empties = true, .keeps_numerals = true},
    {"fold", EXPR_CALL, TYPE_TEXT, .of_text = fold, .empties = true, .keeps_numerals = true},
    {"num", EXPR_NUM, .type = TYPE_NUMBER},
    {"text", EXPR_TEXT, .type = TYPE_TEXT},
    {"time", EXPR_TIME, .type = TYPE_NUMBER},
    {"overlap", EXPR_OVERLAP, .type = TYPE_NUMBER},
};

const struct function *function_find(const struct expr *name, struct error *err)
{
    for (size_t i = 0; i < COUNT_OF(functions); i++)
        if (text_equal_any_case(name->name, text_of(functions[i].name)))
            return &functions[i];
    error_set(err, ERROR_USAGE, "no such function; there are %s", functions[0].name);
    for (size_t i = 1; i < COUNT_OF(functions); i++)
        error_set(err, ERROR_USAGE, "%s%s%s", err->message,
                  i + 1 < COUNT_OF(functions) ? ", " : " and ", functions[i].name);
    caret_place(err, &name->span);
    return NULL;
}
