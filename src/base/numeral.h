/* The written form of a number, shared by the readers of decimals, chances and times. Digits are
 * checked and added up eight at a time in one machine word, so all text must be padded. */
#ifndef TPJOIN_BASE_NUMERAL_H
#define TPJOIN_BASE_NUMERAL_H

#include "base/digits.h"

enum { WORD_DIGITS_MAX = 19 }; /* so many digits always fit in 64 bits */
enum { FIVES_MAX = 27 };       /* so many fives multiply to a number that does */

static inline uint64_t power_of_five(size_t n)
{
    static const uint64_t fives[FIVES_MAX + 1] = {
        1U,
        5U,
        25U,
        125U,
        625U,
        3125U,
        15625U,
        78125U,
        390625U,
        1953125U,
        9765625U,
        48828125U,
        244140625U,
        1220703125U,
        6103515625U,
        30517578125U,
        152587890625U,
        762939453125U,
        3814697265625U,
        19073486328125U,
        95367431640625U,
        476837158203125U,
        2384185791015625U,
        11920928955078125U,
        59604644775390625U,
        298023223876953125U,
        1490116119384765625U,
        7450580596923828125U,
    };
    return fives[n];
}

/* 10^n for n <= WORD_DIGITS_MAX. */
static inline uint64_t power_of_ten(size_t n)
{
    return power_of_five(n) << n;
}

/* Zero if every byte is from 0 to 9; else the first other byte holds the lowest set bit. */
static inline uint64_t digits_flaws(uint64_t values)
{
    return ((values + 0x7676767676767676U) | values) & 0x8080808080808080U;
}

/* The inverse of digits_spread. Each step joins neighbouring lanes. */
static inline uint64_t digits_gather(uint64_t values)
{
    uint64_t twos = (values * (10 << 8 | 1) >> 8) & 0x00FF00FF00FF00FFU;
    uint64_t fours = (twos * (100 << 16 | 1) >> 16) & 0x0000FFFF0000FFFFU;
    return fours * ((uint64_t)10000 << 32 | 1) >> 32;
}

/* Reads text of 1 to WORD_DIGITS_MAX bytes; false unless all are digits. */
static inline bool digits_read(struct text text, uint64_t *out)
{
    size_t head = (text.len - 1) % 8 + 1;
    uint64_t values = (load_word(text.ptr) ^ EIGHT_ZEROS) << 8 * (8 - head);
    uint64_t flaws = digits_flaws(values);
    uint64_t n = digits_gather(values);
    for (size_t at = head; at < text.len; at += 8) {
        values = load_word(text.ptr + at) ^ EIGHT_ZEROS;
        flaws |= digits_flaws(values);
        n = n * EIGHT_DIGITS + digits_gather(values);
    }
    *out = n;
    return flaws == 0;
}

/* The value of at most WORD_DIGITS_MAX bytes that are known to be digits. */
static inline uint64_t digits_value(struct text digits)
{
    uint64_t n = 0;
    return digits.len > 0 && digits_read(digits, &n) ? n : 0;
}

/* How many digits the text starts with. Unlike for digits_take, it need not be padded. */
static inline size_t digits_count(struct text text)
{
    size_t count = 0;
    while (count < text.len && ascii_is_digit(text.ptr[count]))
        count++;
    return count;
}

/* Takes the digits, perhaps none, from the front of the text. */
static inline struct text digits_take(struct text *text)
{
    size_t len = 0;
    uint64_t flaws = 0;
    while (len < text->len && !(flaws = digits_flaws(load_word(text->ptr + len) ^ EIGHT_ZEROS)))
        len += 8;
    if (flaws)
        len += (size_t)__builtin_ctzll(flaws) / 8;
    struct text digits = {text->ptr, smaller(len, text->len)};
    *text = (struct text){text->ptr + digits.len, text->len - digits.len};
    return digits;
}

/* Takes c from the front of the text, if it is there. */
static inline bool char_take(struct text *text, char c)
{
    if (text->len == 0 || *text->ptr != c)
        return false;
    *text = (struct text){text->ptr + 1, text->len - 1};
    return true;
}

/* The decimal mark with which to try text that may have either. */
static inline char comma_or_point(struct text text)
{
    return text_holds(text, ',') ? ',' : '.';
}

/* Takes a sign, if there is one, and tells whether it was a minus. */
static inline bool sign_take(struct text *text)
{
    return !char_take(text, '+') && char_take(text, '-');
}

/* whole.fraction * 10^exponent */
struct numeral {
    bool negative;
    struct text whole, fraction;
    int64_t exponent; /* capped, far beyond the length of any text */
};

/* Splits text such as -12, +.5, 3. or 1.86e+08; false if it is no number. */
static inline bool numeral_scan(struct text text, char mark, struct numeral *out)
{
    out->negative = sign_take(&text);
    out->whole = digits_take(&text);
    out->fraction = char_take(&text, mark) ? digits_take(&text) : (struct text){text.ptr, 0};
    out->exponent = 0;
    if (out->whole.len + out->fraction.len == 0)
        return false;
    if (!char_take(&text, 'e') && !char_take(&text, 'E'))
        return text.len == 0;
    bool negative = sign_take(&text);
    struct text digits = digits_take(&text);
    for (size_t i = 0; i < digits.len && out->exponent < INT64_MAX / 100; i++)
        out->exponent = out->exponent * 10 + (digits.ptr[i] - '0');
    if (negative)
        out->exponent = -out->exponent;
    return digits.len > 0 && text.len == 0;
}

/* The digits count from 0, straight across the mark, and have endless zeros on either side. */
static inline unsigned numeral_digit(const struct numeral *numeral, int64_t index)
{
    size_t at = (size_t)index; /* a negative index lands past the end */
    if (at < numeral->whole.len)
        return (unsigned)(numeral->whole.ptr[at] - '0');
    at -= numeral->whole.len;
    return at < numeral->fraction.len ? (unsigned)(numeral->fraction.ptr[at] - '0') : 0;
}

/* The value of the digits [from, to), which are at most WORD_DIGITS_MAX. */
static inline uint64_t numeral_digits(const struct numeral *numeral, int64_t from, int64_t to)
{
    uint64_t n = 0;
    for (int64_t i = from; i < to; i++)
        n = n * 10 + numeral_digit(numeral, i);
    return n;
}

/* Indexes of digits: all but [first, end) are zeros, and `point` is the tenths. For the number 0,
 * first equals end. */
struct significant {
    int64_t first, end, point;
};

static inline struct significant numeral_significant(const struct numeral *numeral)
{
    struct significant digits = {
        .end = (int64_t)(numeral->whole.len + numeral->fraction.len),
        .point = (int64_t)numeral->whole.len + numeral->exponent,
    };
    while (digits.first < digits.end && numeral_digit(numeral, digits.first) == 0)
        digits.first++;
    while (digits.first < digits.end && numeral_digit(numeral, digits.end - 1) == 0)
        digits.end--;
    return digits;
}

/* Whether a spreadsheet or a reader would take a padded cell for a number: -5, 1,5, 2e-07, 70%. */
static inline bool looks_numeric(struct text cell)
{
    struct numeral parts;
    if (cell.len > 0 && cell.ptr[cell.len - 1] == '%')
        cell.len--;
    return numeral_scan(cell, '.', &parts) || numeral_scan(cell, ',', &parts);
}

#endif
