/* Chances to and from text, in integer arithmetic, because strtod and printf would take longer
 * than all the rest of a join.
 *
 * Both directions rest on 10^n = 5^n * 2^n: the power of two only moves the binary exponent, and
 * powers of five up to the 27th fit in a word. Reading rounds the first 19 significant digits
 * correctly; printing gives printf's digits. */
#include "base/chance.h"

#include "base/decimal.h"
#include "base/numeral.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    EXACT_DIGITS = 15,   /* so many digits always fit in a double */
    PLAIN_ZEROS_MAX = 3, /* after the point; with more, "%g" turns to an exponent */
    MANTISSA_BITS = 52,
    EXPONENT_BIAS = 1023,
};

#define LEAST_PRINTED 1e-300

/* 5^27, 5^54 and so on: the leading 128 bits, and how many bits there are in all. */
static const struct big_five {
    uint64_t high, low;
    int bits;
} big_fives[] = {
    {0xCECB8F27F4200F3AU, 0x0000000000000000U, 63},
    {0xA70C3C40A64E6C51U, 0x999090B65F67D924U, 126},
    {0x86F0AC99B4E8DAFDU, 0x69A028BB3DED71A3U, 189},
    {0xDA01EE641A708DE9U, 0xE80E6F4820CC9495U, 251},
    {0xB01AE745B101E9E4U, 0x5EC05DCFF72E7F8FU, 314},
    {0x8E41ADE9FBEBC27DU, 0x14588F13BE847307U, 377},
    {0xE5D3EF282A242E81U, 0x8F1668C8A86DA5FAU, 439},
    {0xB9A74A0637CE2EE1U, 0x6D953E2BD7173692U, 502},
    {0x95F83D0A1FB69CD9U, 0x4ABDAF101564F98EU, 565},
    {0xF24A01A73CF2DCCFU, 0xBC633B39673C8CECU, 627},
    {0xC3B8358109E84F07U, 0x0A862F80EC4700C8U, 690},
};

static double power_of_two(int exponent)
{
    uint64_t bits = (uint64_t)(exponent + EXPONENT_BIAS) << MANTISSA_BITS;
    double x = 0;
    memcpy(&x, &bits, sizeof x);
    return x;
}

/* n / 10^places for n > 0, correctly rounded, and no less than CHANCE_FLOOR. */
static double ratio(uint64_t n, int64_t places)
{
    if (places <= FIVES_MAX) {
        /* The quotient has 62 to 64 bits, and its last one stands for any remainder. */
        uint64_t divisor = power_of_five((size_t)places);
        int shift = 63 + __builtin_clzll(n) - __builtin_clzll(divisor);
        uint128 dividend = (uint128)n << shift;
        uint64_t quotient = (uint64_t)(dividend / divisor);
        quotient |= (uint128)quotient * divisor != dividend;
        return (double)quotient * power_of_two(-shift - (int)places);
    }
    char text[48];
    double x = snprintf(text, sizeof text, "%" PRIu64 "e-%" PRId64, n, places) > 0
                   ? strtod(text, NULL)
                   : 0;
    return x < CHANCE_FLOOR ? CHANCE_FLOOR : x;
}

/* Takes a per cent sign, and a space before it, from the end of the text. */
static bool take_percent(struct text *text)
{
    static const char *const signs[] = {" %", "\xC2\xA0%", "\xE2\x80\xAF%", "%"};
    if (text->len == 0 || text->ptr[text->len - 1] != '%')
        return false;
    for (size_t i = 0; i < COUNT_OF(signs); i++) {
        size_t len = strlen(signs[i]);
        if (len <= text->len && memcmp(text->ptr + text->len - len, signs[i], len) == 0) {
            text->len -= len;
            break;
        }
    }
    return true;
}

enum written { WRITTEN_BAD, WRITTEN_ZERO, WRITTEN_BETWEEN, WRITTEN_ONE };

static enum written scan(struct text text, char mark, struct numeral *numeral,
                         struct significant *digits)
{
    bool percent = take_percent(&text);
    if (!numeral_scan(text, mark, numeral))
        return WRITTEN_BAD;
    numeral->exponent -= percent ? 2 : 0;
    *digits = numeral_significant(numeral);
    if (digits->first == digits->end)
        return WRITTEN_ZERO;
    if (numeral->negative)
        return WRITTEN_BAD;
    if (digits->first >= digits->point)
        return WRITTEN_BETWEEN;
    bool one = digits->first + 1 == digits->point && digits->end == digits->point &&
               numeral_digit(numeral, digits->first) == 1;
    return one ? WRITTEN_ONE : WRITTEN_BAD;
}

/* 1 - x for a long x: its leading nines become zeros, and the digits after them are subtracted. */
static double complement(const struct numeral *numeral, struct significant digits)
{
    int64_t first = digits.point;
    while (numeral_digit(numeral, first) == 9)
        first++;
    int64_t end = first + WORD_DIGITS_MAX;
    return ratio(power_of_ten(WORD_DIGITS_MAX) - numeral_digits(numeral, first, end),
                 end - digits.point);
}

/* For 0 < n < 10^places, with at most WORD_DIGITS_MAX places. */
static struct chance from_places(uint64_t n, int64_t places)
{
    return (struct chance){ratio(n, places), ratio(power_of_ten((size_t)places) - n, places)};
}

static struct chance between(const struct numeral *numeral, struct significant digits)
{
    int64_t end = digits.first + WORD_DIGITS_MAX;
    if (end > digits.end)
        end = digits.end;
    uint64_t n = numeral_digits(numeral, digits.first, end);
    if (digits.end - digits.point <= WORD_DIGITS_MAX)
        return from_places(n, digits.end - digits.point);
    double p = ratio(n, end - digits.point);
    return (struct chance){p, p < 0.5 ? 1 - p : complement(numeral, digits)};
}

__attribute__((noinline)) static bool parse_any(struct text text, char mark, struct chance *out)
{
    struct numeral numeral;
    struct significant digits;
    enum written written = scan(text, mark, &numeral, &digits);
    if (written == WRITTEN_BETWEEN)
        *out = between(&numeral, digits);
    else
        *out = written == WRITTEN_ONE ? CHANCE_CERTAIN : CHANCE_IMPOSSIBLE;
    return written != WRITTEN_BAD;
}

bool chance_parse(struct text text, char mark, struct chance *out)
{
    if (text.len == 1 && text.ptr[0] == '1') {
        *out = CHANCE_CERTAIN;
        return true;
    }
    uint64_t n = 0;
    size_t places = text.len - 2;
    if (text.len < 3 || places > WORD_DIGITS_MAX || text.ptr[1] != mark ||
        !digits_read((struct text){text.ptr + 2, places}, &n) ||
        (text.ptr[0] != '0' && (text.ptr[0] != '1' || n != 0)))
        return parse_any(text, mark, out);
    if (places > EXACT_DIGITS) {
        if (n == 0)
            return parse_any(text, mark, out);
        *out = from_places(n, (int64_t)places);
        return true;
    }
    /* 0.57 or 1.00: both operands are exact, so one division rounds correctly. */
    int64_t one = (int64_t)power_of_ten(places);
    int64_t part = text.ptr[0] == '1' ? one : (int64_t)n;
    *out = (struct chance){(double)part / (double)one, (double)(one - part) / (double)one};
    return true;
}

static void append_digits(struct buffer *out, const struct numeral *numeral, int64_t from,
                          int64_t to)
{
    for (int64_t i = from; i < to; i++)
        buffer_append_char(out, (char)('0' + numeral_digit(numeral, i)));
}

void chance_respell(struct text text, char mark, struct buffer *out)
{
    struct numeral numeral;
    struct significant digits;
    enum written written = scan(text, mark, &numeral, &digits);
    if (written != WRITTEN_BETWEEN) {
        buffer_append_char(out, written == WRITTEN_ONE ? '1' : '0');
        return;
    }
    int64_t zeros = digits.first - digits.point;
    if (zeros <= PLAIN_ZEROS_MAX) {
        buffer_append(out, TEXT("0."));
        append_digits(out, &numeral, digits.point, digits.end);
        return;
    }
    append_digits(out, &numeral, digits.first, digits.first + 1);
    if (digits.end > digits.first + 1)
        buffer_append_char(out, '.');
    append_digits(out, &numeral, digits.first + 1, digits.end);
    buffer_printf(out, "e-%02" PRId64, zeros + 1);
}

/* The upper half of a product of 256 bits, give or take its last two. */
static uint128 times_big_five(uint128 x, const struct big_five *five)
{
    uint128 high = x >> 64;
    return high * five->high + (high * five->low >> 64) + ((uint128)(uint64_t)x * five->high >> 64);
}

/* mantissa * 2^exponent * 10^places, rounded half to even. The result must be from 1 to 2^62. */
static inline uint64_t scale(uint64_t mantissa, int exponent, int places)
{
    uint128 x = 0;
    int shift = -exponent - places;
    if (places <= FIVES_MAX) {
        x = (uint128)mantissa * power_of_five((size_t)places);
    } else {
        const struct big_five *big = &big_fives[places / FIVES_MAX - 1];
        uint64_t small = power_of_five((size_t)places % FIVES_MAX);
        int room = __builtin_clzll(small);
        x = times_big_five((uint128)mantissa * (small << room), big);
        shift += room - big->bits;
    }
    uint64_t halves = (uint64_t)(x >> (shift - 1));
    bool tie = x << (128 - shift) == (uint128)1 << 127;
    return (halves + 1) >> 1 & ~(uint64_t)tie;
}

/* 0.00ddd: `digits` significant digits as an integer, after `zeros` zeros; -1 zeros mean 1. */
struct rounded {
    uint64_t value;
    int zeros;
};

/* For LEAST_PRINTED <= p < 1. */
static struct rounded round_to(double p, int digits)
{
    uint64_t bits = 0;
    memcpy(&bits, &p, sizeof bits);
    const uint64_t hidden_bit = (uint64_t)1 << MANTISSA_BITS;
    uint64_t mantissa = (bits & (hidden_bit - 1)) | hidden_bit;
    int log2 = (int)(bits >> MANTISSA_BITS) - EXPONENT_BIAS;
    /* 78913 / 2^18 is log10(2). The guess is right or one too high. */
    int zeros = -log2 * 78913 >> 18;
    uint64_t limit = power_of_ten((size_t)digits);
    uint64_t value = scale(mantissa, log2 - MANTISSA_BITS, zeros + digits);
    if (value > limit)
        value = scale(mantissa, log2 - MANTISSA_BITS, --zeros + digits);
    if (value == limit)
        return (struct rounded){limit / 10, zeros - 1};
    return (struct rounded){value, zeros};
}

/* Writes the `digits` digits of a value, less the zeros at their end. */
static inline char *put_significant(char *out, uint64_t value, int digits)
{
    if (digits > 16) {
        *out++ = (char)('0' + value / power_of_ten(16));
        value %= power_of_ten(16);
        if (value == 0)
            return out;
    } else {
        value *= power_of_ten((size_t)(16 - digits));
    }
    uint64_t high = digits_spread(value / EIGHT_DIGITS);
    store_word(out, high | EIGHT_ZEROS);
    if (value % EIGHT_DIGITS == 0)
        return out + 8 - __builtin_clzll(high) / 8;
    uint64_t low = digits_spread(value % EIGHT_DIGITS);
    store_word(out + 8, low | EIGHT_ZEROS);
    return out + 16 - __builtin_clzll(low) / 8;
}

static char *put_with_exponent(char *out, struct rounded rounded, int digits)
{
    char *end = put_significant(out + 1, rounded.value, digits);
    out[0] = out[1];
    out[1] = '.';
    if (end == out + 2)
        end--;
    unsigned exponent = (unsigned)rounded.zeros + 1;
    store_word(end, load_word("e-000000"));
    return put_few_digits(end + (exponent < 10 ? 3 : 2), exponent);
}

static __attribute__((noinline)) char *put_any(char *out, struct chance chance, int digits)
{
    if (chance.q <= 0 || chance.p <= 0) {
        *out = chance.p > 0 ? '1' : '0';
        return out + 1;
    }
    if (chance.p <= LEAST_PRINTED)
        return mempcpy(out, "1e-300", strlen("1e-300"));
    struct rounded rounded = {.zeros = -1};
    if (chance.p < 1)
        rounded = round_to(chance.p, digits);
    if (rounded.zeros < 0)
        rounded = (struct rounded){power_of_ten((size_t)digits) - 1, 0};
    if (rounded.zeros > PLAIN_ZEROS_MAX)
        return put_with_exponent(out, rounded, digits);
    store_word(out, load_word("0.000000"));
    return put_significant(out + 2 + rounded.zeros, rounded.value, digits);
}

/* Products of a few short probabilities are short: they have eight places at most, but for an error
 * of less than half a unit in the twelfth digit. Their trailing zeros become line ends, since a
 * store whose address waits for the digits would hold up what follows. */
char *put_chance(char *out, struct chance chance, int digits)
{
    double scaled = chance.p * EIGHT_DIGITS;
    int64_t places = (int64_t)(scaled + 0.5);
    double error = __builtin_fabs(scaled - (double)places);
    if (digits != CHANCE_DIGITS || error > scaled * 4e-13 || places < EIGHT_DIGITS / 10000 ||
        places >= EIGHT_DIGITS || chance.q <= 0) {
        out = put_any(out, chance, digits);
        *out = '\n';
        return out;
    }
    uint64_t spread = digits_spread((uint64_t)places);
    int zeros = __builtin_clzll(spread) / 8;
    uint64_t kept = UINT64_MAX >> 8 * zeros;
    store_word(out, load_word("0.000000"));
    store_word(out + 2, ((spread | EIGHT_ZEROS) & kept) | (load_word("\n\n\n\n\n\n\n\n") & ~kept));
    out[10] = '\n';
    return out + 10 - zeros;
}
