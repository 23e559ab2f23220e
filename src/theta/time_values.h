/* θ's operations on times and lengths, which may be infinite. */
#ifndef TPJOIN_THETA_TIME_VALUES_H
#define TPJOIN_THETA_TIME_VALUES_H

#include "theta/expr.h"
#include "time/timescale.h"

/* a + b, a - b, a * b or a / b, where one of them is infinite or NULL. What has no limit is NULL:
 * infinity minus infinity, 0 times infinity, infinity by infinity, and anything by 0. */
decimal calculate_unbounded(decimal a, char sign, decimal b);

/* Moves a time by whole months and by days, which are given in seconds. What is left over of a day
 * is added exactly. Any of the three may be infinite or NULL. False if the result is out of range.
 */
bool move_on_calendar(const struct timescale *scale, decimal months, decimal days, decimal *time);

/* Reads a fact as a literal would be read, but a date only with its year first: no sample has shown
 * in which order the column has its days and months. */
bool read_time_of_fact(const struct timescale *scale, struct text text, decimal *time);

#endif
