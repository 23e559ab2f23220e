#include "picture/gauge.h"

#include "base/chance.h"

#include <stdio.h>

#define LEAST_SPAN 1e-300
#define SLACK 1e-6 /* of a step: a value may pass a bound by its rounding errors */

/* The steps that it takes to reach a value that is not negative. */
static int steps_to(double value, double step)
{
    return (int)(value / step + 1 - SLACK);
}

struct gauge gauge_fit(double low, double high, int steps)
{
    if (high - low < LEAST_SPAN)
        high = 1;
    double least = (high - low) / steps * (1 - SLACK);
    double power = 1;
    while (power > least)
        power /= 10;
    while (power * 10 <= least)
        power *= 10;
    double step = power * (least <= power       ? 1
                           : least <= 2 * power ? 2
                           : least <= 5 * power ? 5
                                                : 10);
    return (struct gauge){step, -steps_to(-low, step), steps_to(high, step)};
}

int gauge_position(const struct gauge *gauge, double value, int length)
{
    double share = (value / gauge->step - gauge->low) / (gauge->high - gauge->low);
    return share <= 0 ? 0 : share >= 1 ? length : (int)(share * length + 0.5);
}

struct numeral_text spell_value(double value, int digits)
{
    double size = value < 0 ? -value : value;
    char plain[32];
    (void)snprintf(plain, sizeof plain, "%.*g", digits, size);
    if (size >= 1 && size < 1e15 && strchr(plain, 'e'))
        (void)snprintf(plain, sizeof plain, "%.0f", size);
    struct numeral_text spelled = {"-"};
    char *out = spelled.text + (value < 0);
    size_t whole = strspn(plain, "0123456789");
    for (size_t i = 0; plain[i]; i++) {
        if (i > 0 && i < whole && (whole - i) % 3 == 0)
            *out++ = ',';
        *out++ = plain[i];
    }
    *out = '\0';
    return spelled;
}

struct numeral_text spell_chance(double p, int digits)
{
    char room[CHANCE_TEXT_MAX + PADDING];
    struct numeral_text spelled = {""};
    memcpy(spelled.text, room,
           (size_t)(put_chance(room, (struct chance){p, 1 - p}, digits) - room));
    return spelled;
}
