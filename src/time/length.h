/* Lengths of time: a duration, or the step after an inclusive end. */
#ifndef TPJOIN_TIME_LENGTH_H
#define TPJOIN_TIME_LENGTH_H

#include "time/fields.h"
#include "time/unit.h"

/* Months and days follow the calendar and the local clock; `amount` is exact. No part is
 * negative, but in one that length_reverse has turned. */
struct length {
    int64_t months, days;
    decimal amount; /* seconds, unless bare */
    bool bare;      /* a number without a unit, which the times must supply */
};

#define LENGTH_ZERO ((struct length){.amount = decimal_make(0, 0)})

/* Reads padded text such as 30, 15m, 1h30m, 2 days, 1 day 02:00:00, 1:30:00 or PT15M. */
bool length_parse(struct text text, char mark, struct length *out);
/* Reads padded text such as 75:30 or 1:30.5 as minutes and seconds. */
bool length_parse_minutes(struct text text, struct length *out);
/* As length_parse, for an argument or a part of one, which is not padded. */
bool length_parse_argument(struct text argument, struct length *out);

/* Adds `part` to a length that is not bare; a bare part counts in `unit`. False if the sum is out
 * of range or holds a fraction of a month. */
bool length_add(struct length *length, const struct length *part, enum length_unit unit);

/* Gives a bare length its unit. False as for length_add. */
bool length_give_unit(struct length *length, const struct time_unit *unit);
/* How many of `unit` a length is, where a bare one counts in `bare_unit`. False as for
 * unit_convert. */
bool length_count(const struct length *length, const struct time_unit *bare_unit,
                  const struct time_unit *unit, decimal *out);

static inline bool length_is_zero(const struct length *length)
{
    return length->months == 0 && length->days == 0 && length->amount == decimal_make(0, 0);
}

/* Whole thousands without a unit, as one would write milliseconds. */
static inline bool is_round_length(const struct length *length)
{
    int64_t whole = decimal_floor(length->amount);
    return length->bare && whole > 0 && whole % 1000 == 0;
}

/* The same length, towards the past. */
struct length length_reverse(struct length length);

/* Moves a moment by a length's months and days. A day that the month lacks becomes its last. */
bool length_move_date(const struct length *length, struct moment *moment);

#endif
