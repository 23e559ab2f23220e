/* An axis of values: round bounds that hold them and 0, and their text. */
#ifndef TPJOIN_PICTURE_GAUGE_H
#define TPJOIN_PICTURE_GAUGE_H

#include "base/text.h"

struct gauge {
    double step;
    int low, high; /* in steps; low <= 0 <= high, and not both are 0 */
};

/* For low <= 0 <= high, with about that many steps at most. */
struct gauge gauge_fit(double low, double high, int steps);
/* From 0 at the low end to `length` at the high one. */
int gauge_position(const struct gauge *gauge, double value, int length);

struct numeral_text {
    char text[40];
};

/* With so many significant digits, but whole before the point, where commas part the thousands. */
struct numeral_text spell_value(double value, int digits);
/* As a result has it, so only certainty is 1. */
struct numeral_text spell_chance(double p, int digits);
enum { BRIEF_DIGITS = 4, FULL_DIGITS = 12 };

#endif
