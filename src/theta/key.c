/* No part's code starts another's, so the first part that differs decides. In hexadecimal:
 *
 *     NULL     00
 *     truth    01 or 02
 *     text     its bytes, then 00; but 00 is 01 02, 01 is 01 03, and empty text is 01 01
 *     number   80 + n, or 7F - n if it is negative; the n bytes of its floor that are not mere
 *              sign; then 00 if it is whole, else the fraction in 8 bytes that start with 1x
 *
 * Text that ends the key and cannot be empty stays raw, so a lone column is its own key. */
#include "theta/key.h"

enum { NULL_CODE, ESCAPE, ESCAPED_ZERO = 2, NUMBER_MIDDLE = 0x80, NUMBER_CODE_MAX = 17 };

#define FRACTION_MARK ((uint64_t)1 << 60)

/* The last `len` bytes of a word, 1 to 8, the most significant first. */
static char *put_big_endian(char *out, uint64_t word, unsigned len)
{
    store_word(out, __builtin_bswap64(word << 8 * (8 - len)));
    return out + len;
}

char *key_put_number(char *out, decimal number)
{
    bool negative = decimal_floor(number) < 0;
    uint64_t floor = (uint64_t)decimal_floor(number);
    unsigned len = 8 - (unsigned)__builtin_clzll((negative ? ~floor : floor) | 1) / 8;
    *out++ = (char)(negative ? NUMBER_MIDDLE - 1 - len : NUMBER_MIDDLE + len);
    out = put_big_endian(out, floor, len);
    uint64_t fraction = decimal_fraction(number);
    return fraction ? put_big_endian(out, fraction | FRACTION_MARK, 8) : put_big_endian(out, 0, 1);
}

/* Not 0 if some byte is below 2. */
static uint64_t low_bytes(uint64_t word)
{
    return (word - 0x0202020202020202U) & ~word & 0x8080808080808080U;
}

static bool needs_escapes(struct text text)
{
    uint64_t low = 0;
    size_t at = 0;
    for (; at + 8 <= text.len; at += 8)
        low |= low_bytes(load_word(text.ptr + at));
    low |= low_bytes(load_word(text.ptr + at) | UINT64_MAX << 8 * (text.len - at));
    return low != 0 || text.len == 0;
}

static void append_escaped(struct buffer *key, struct text text)
{
    if (text.len == 0)
        buffer_append(key, TEXT("\1\1"));
    for (size_t i = 0; i < text.len; i++) {
        bool low = (unsigned char)text.ptr[i] <= ESCAPE;
        if (low)
            buffer_append_char(key, ESCAPE);
        buffer_append_char(key, (char)(text.ptr[i] + (low ? ESCAPED_ZERO : 0)));
    }
    buffer_append_char(key, NULL_CODE);
}

void key_append(struct buffer *key, enum type type, union value value)
{
    char *to = buffer_reserve(key, type == TYPE_TEXT ? value.text.len + 1 : NUMBER_CODE_MAX);
    if (!to)
        return;
    if (value_is_null(type, value)) {
        *to++ = NULL_CODE;
    } else if (type == TYPE_NUMBER) {
        to = key_put_number(to, value.number);
    } else if (type == TYPE_TRUTH) {
        *to++ = value.truth == TRUTH_TRUE ? 2 : 1;
    } else if (needs_escapes(value.text)) {
        append_escaped(key, value.text);
        return;
    } else {
        to = put_padded(to, value.text);
        *to++ = NULL_CODE;
    }
    buffer_end_at(key, to);
}

/* The next byte, or 0 at the end. */
static unsigned take_byte(struct text *key)
{
    if (key->len == 0)
        return 0;
    key->len--;
    return (unsigned char)*key->ptr++;
}

static uint64_t take_big_endian(struct text *key, uint64_t word, unsigned len)
{
    while (len-- > 0)
        word = word << 8 | take_byte(key);
    return word;
}

static decimal take_decimal(struct text *key, unsigned first)
{
    uint64_t floor = first < NUMBER_MIDDLE
                         ? take_big_endian(key, UINT64_MAX, NUMBER_MIDDLE - 1 - first)
                         : take_big_endian(key, 0, first - NUMBER_MIDDLE);
    unsigned next = take_byte(key);
    return decimal_make((int64_t)floor, next ? take_big_endian(key, next, 7) ^ FRACTION_MARK : 0);
}

static struct text take_text(struct text *key, unsigned byte, struct buffer *scratch)
{
    buffer_clear(scratch);
    for (; byte != NULL_CODE; byte = take_byte(key)) {
        unsigned escaped = byte == ESCAPE ? take_byte(key) : 0;
        if (byte != ESCAPE || escaped >= ESCAPED_ZERO)
            buffer_append_char(scratch, (char)(byte == ESCAPE ? escaped - ESCAPED_ZERO : byte));
    }
    return buffer_text(scratch);
}

union value key_take(struct text *key, enum type type, struct buffer *scratch)
{
    unsigned first = take_byte(key);
    bool null = first == NULL_CODE;
    if (type == TYPE_TEXT)
        return (union value){.text = null ? TEXT_NULL : take_text(key, first, scratch)};
    if (type == TYPE_NUMBER)
        return (union value){.number = null ? NUMBER_NULL : take_decimal(key, first)};
    return (union value){.truth = null ? TRUTH_NULL : truth_if(first == 2)};
}
