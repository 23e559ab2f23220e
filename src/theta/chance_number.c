#include "theta/chance_number.h"

/* Decimals of 15 places are so many units apart. */
enum { SHORT_STEP = 1000 };

/* Of 0 < x <= 0.5, in units of the 18th place, and at least one. */
static uint64_t units_of(double x)
{
    int64_t steps;
    if (chance_is_short(x, &steps))
        return (uint64_t)steps * SHORT_STEP;
    uint128 scaled = (uint128)(uint64_t)(x * 0x1p64) * DECIMAL_UNIT;
    uint64_t units = (uint64_t)((scaled + ((uint128)1 << 63)) >> 64);
    return units > 0 ? units : 1;
}

decimal number_of_chance(struct chance chance)
{
    if (chance.p == 0 || chance.q == 0)
        return decimal_make(chance.q == 0, 0);
    return decimal_make(0,
                        chance.p <= 0.5 ? units_of(chance.p) : DECIMAL_UNIT - units_of(chance.q));
}

static bool round_as_chance(decimal number, decimal *result)
{
    *result = number;
    if (decimal_floor(number) != 0 || decimal_fraction(number) % SHORT_STEP == 0)
        return true;
    char text[DECIMAL_TEXT_MAX + PADDING] = "";
    struct chance chance;
    if (chance_parse(text_between(text, put_decimal(text, number)), '.', &chance))
        *result = number_of_chance(chance);
    return true;
}

const struct function chance_rounding = {"p", EXPR_CALL, TYPE_NUMBER, .of_number = round_as_chance};
