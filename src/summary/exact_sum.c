#include "summary/exact_sum.h"

#include "base/chance.h"
#include "base/digits.h"

enum { TERM_LIMBS = 4, CHUNK_DIGITS = 16, DIGITS_MAX = SUM_LIMBS * 20 };

void exact_sum_clear(struct exact_sum *sum)
{
    for (unsigned i = sum->low; i < sum->high; i++)
        sum->limbs[0][i] = sum->limbs[1][i] = 0;
    sum->low = sum->high = 0;
}

static void widen(struct exact_sum *sum, unsigned low, unsigned high)
{
    sum->low = sum->high == 0 || low < sum->low ? low : sum->low;
    sum->high = high > sum->high ? high : sum->high;
}

/* to += from × factor, and returns how many limbs of `to` that has touched. */
static unsigned add_multiple(uint64_t *to, const uint64_t *from, unsigned count, uint64_t factor)
{
    uint128 carry = 0;
    unsigned i = 0;
    for (; i < count || carry; i++, carry >>= 64) {
        carry += (i < count ? (uint128)from[i] * factor : 0) + to[i];
        to[i] = (uint64_t)carry;
    }
    return i;
}

/* to -= from, which is no larger. */
static void subtract(uint64_t *to, const uint64_t *from, unsigned count)
{
    bool borrow = false;
    for (unsigned i = 0; i < count || borrow; i++) {
        uint128 taken = (uint128)(i < count ? from[i] : 0) + borrow;
        borrow = to[i] < taken;
        to[i] -= (uint64_t)taken;
    }
}

/* limbs /= divisor, and returns the remainder. */
static uint64_t divide(uint64_t *limbs, unsigned count, uint64_t divisor)
{
    uint64_t rest = 0;
    while (count-- > 0) {
        uint128 part = (uint128)rest << 64 | limbs[count];
        limbs[count] = (uint64_t)(part / divisor);
        rest = (uint64_t)part - limbs[count] * divisor;
    }
    return rest;
}

/* The size of p × amount, from the limb `at` on. */
struct term_limbs {
    uint64_t limbs[TERM_LIMBS];
    unsigned at;
};

static struct term_limbs term_of(double p, fine_count amount)
{
    enum { MANTISSA_BITS = 52, EXPONENT_OF_WHOLES = 1023 + MANTISSA_BITS };
    int64_t steps;
    bool is_short = chance_is_short(p, &steps);
    uint128 weight = (uint64_t)steps;
    struct term_limbs term = {.at = SUM_FRACTION_LIMBS};
    if (!is_short) {
        double scaled = p * CHANCE_STEPS;
        uint64_t bits = 0;
        memcpy(&bits, &scaled, sizeof bits);
        unsigned shift =
            (unsigned)(bits >> MANTISSA_BITS) + 64 * SUM_FRACTION_LIMBS - EXPONENT_OF_WHOLES;
        uint64_t one = (uint64_t)1 << MANTISSA_BITS;
        weight = (uint128)((bits & (one - 1)) | one) << shift % 64;
        term.at = shift / 64;
    }
    uint128 size = (uint128)(amount < 0 ? -amount : amount);
    const uint64_t halves[2] = {(uint64_t)size, (uint64_t)(size >> 64)};
    add_multiple(term.limbs, halves, 2, (uint64_t)weight);
    if (weight >> 64)
        add_multiple(term.limbs + 1, halves, 2, (uint64_t)(weight >> 64));
    return term;
}

void exact_sum_add(struct exact_sum *sum, double p, fine_count amount)
{
    struct term_limbs term = term_of(p, amount);
    uint64_t *to = sum->limbs[amount < 0] + term.at;
    widen(sum, term.at, term.at + add_multiple(to, term.limbs, TERM_LIMBS, 1));
}

void exact_sum_remove(struct exact_sum *sum, double p, fine_count amount)
{
    struct term_limbs term = term_of(p, amount);
    subtract(sum->limbs[amount < 0] + term.at, term.limbs, TERM_LIMBS);
}

/* The limbs of a sum's size, of which those outside [low, high) are 0. */
struct sum_magnitude {
    uint64_t limbs[SUM_LIMBS + 1];
    unsigned low, high;
    bool negative;
};

static void trim(struct sum_magnitude *size)
{
    while (size->high > size->low && size->limbs[size->high - 1] == 0)
        size->high--;
    while (size->low < size->high && size->limbs[size->low] == 0)
        size->low++;
}

static void find_magnitude(const struct exact_sum *sum, struct sum_magnitude *size)
{
    unsigned top = sum->high;
    while (top > sum->low && sum->limbs[0][top - 1] == sum->limbs[1][top - 1])
        top--;
    *size = (struct sum_magnitude){.low = sum->low, .high = top};
    size->negative = top > sum->low && sum->limbs[1][top - 1] > sum->limbs[0][top - 1];
    for (unsigned i = sum->low; i < top; i++)
        size->limbs[i] = sum->limbs[size->negative][i];
    subtract(size->limbs + sum->low, sum->limbs[!size->negative] + sum->low, top - sum->low);
    trim(size);
}

void exact_sum_add_product(struct exact_sum *sum, const struct exact_sum *other, fine_count factor)
{
    struct sum_magnitude size;
    find_magnitude(other, &size);
    for (unsigned at = size.low; factor > 0 && size.low < size.high; at++, factor >>= 64)
        widen(sum, at,
              at + add_multiple(sum->limbs[size.negative] + at, size.limbs + size.low,
                                size.high - size.low, (uint64_t)factor));
}

static void multiply(struct sum_magnitude *size, uint64_t factor)
{
    uint64_t *limbs = size->limbs + size->low;
    size->high = size->low + add_multiple(limbs, limbs, size->high - size->low, factor - 1);
    trim(size);
}

/* The first digits of a number that is not 0. */
struct digit_string {
    char room[DIGITS_MAX];
    char *first, *end;
    int before_point; /* below 0, it counts the zeros after the point */
    bool goes_on;     /* a digit past these is not 0 */
};

/* Scales the number until its whole part alone has more digits than any precision. */
static void spell_digits(struct sum_magnitude *size, struct figure_form form,
                         struct digit_string *out)
{
    if (form.times > 1)
        multiply(size, form.times);
    for (; size->high < SUM_FRACTION_LIMBS + (form.per > 1 ? 3U : 2U); form.places += 18)
        multiply(size, DECIMAL_UNIT);
    uint64_t *whole = size->limbs + SUM_FRACTION_LIMBS;
    unsigned count = size->high - SUM_FRACTION_LIMBS;
    out->goes_on = form.per > 1 && divide(whole, count, form.per) != 0;
    out->goes_on |= size->low < SUM_FRACTION_LIMBS;
    out->first = out->end = out->room + DIGITS_MAX;
    do {
        uint64_t chunk = divide(whole, count, (uint64_t)EIGHT_DIGITS * EIGHT_DIGITS);
        out->first -= CHUNK_DIGITS;
        put_eight_digits(put_eight_digits(out->first, chunk / EIGHT_DIGITS), chunk % EIGHT_DIGITS);
        while (count > 0 && whole[count - 1] == 0)
            count--;
    } while (count > 0);
    while (out->first + 1 < out->end && *out->first == '0')
        out->first++;
    out->before_point = (int)(out->end - out->first) - form.places;
}

static void drop_zeros(struct digit_string *digits)
{
    while (digits->end - digits->first > 8 && load_word(digits->end - 8) == EIGHT_ZEROS)
        digits->end -= 8;
    while (digits->end - digits->first > 1 && digits->end[-1] == '0')
        digits->end--;
}

static void round_digits(struct digit_string *digits, int kept)
{
    drop_zeros(digits);
    if (digits->end - digits->first <= kept)
        return;
    char *cut = digits->first + kept;
    bool tie = *cut == '5' && cut + 1 == digits->end && !digits->goes_on;
    bool up = tie ? cut[-1] % 2 : *cut >= '5';
    while (cut > digits->first && cut[-1] == (up ? '9' : '0'))
        cut--;
    if (cut == digits->first) {
        *cut++ = '0';
        digits->before_point++;
    }
    cut[-1] = (char)(cut[-1] + up);
    digits->end = cut;
}

static char *put_zeros(char *out, int count)
{
    for (; count > 0; count--)
        *out++ = '0';
    return out;
}

/* Puts the point after so many of the digits. */
static char *put_pointed(char *out, struct text digits, int before)
{
    size_t whole = before > 0 ? smaller((size_t)before, digits.len) : 0;
    out = put_zeros(mempcpy(out, digits.ptr, whole), before > 0 ? before - (int)whole : 1);
    if (whole == digits.len)
        return out;
    *out = '.';
    return mempcpy(put_zeros(out + 1, -before), digits.ptr + whole, digits.len - whole);
}

char *put_figure(char *out, const struct exact_sum *sum, struct figure_form form)
{
    enum { MOST_ZEROS = 3 }; /* after the point */
    struct sum_magnitude size;
    find_magnitude(sum, &size);
    if (size.low == size.high)
        return put_zeros(out, 1);
    if (size.negative)
        *out++ = '-';
    struct digit_string digits;
    spell_digits(&size, form, &digits);
    round_digits(&digits, digits.before_point > form.digits ? digits.before_point : form.digits);
    struct text text = text_between(digits.first, digits.end);
    if (digits.before_point >= -MOST_ZEROS)
        return put_pointed(out, text, digits.before_point);
    out = stpcpy(put_pointed(out, text, 1), "e-");
    int exponent = 1 - digits.before_point;
    return put_unsigned(put_zeros(out, exponent < 10), (uint64_t)exponent);
}
