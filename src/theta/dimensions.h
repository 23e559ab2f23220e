/* Makes times and lengths of what a condition writes for them: bounds, literals, facts and bare
 * numbers. Where the timescales of several sides apply, they must agree on what it means.
 *
 * A function that makes a node returns NULL once the error is set, and passes on a NULL. */
#ifndef TPJOIN_THETA_DIMENSIONS_H
#define TPJOIN_THETA_DIMENSIONS_H

#include "theta/compiled.h"
#include "time/timescale.h"

/* That of the first side among `clocks`, which are side_bits. */
const struct timescale *scale_of(const struct theta *theta, unsigned clocks);
/* What the bounds of those sides are: times, or lengths from 0 if they are bare numbers. */
enum dimension dimension_of_bounds(const struct theta *theta, unsigned clocks);
/* Of a resolved EXPR_START or EXPR_END. */
void give_bound_dimension(const struct theta *theta, struct expr *bound);
void set_dimension(struct expr *node, enum dimension dimension, unsigned clocks, unsigned parts);

struct expr *new_number(struct theta *theta, decimal number, struct span span, struct error *err);
/* The length that the bare number `place` counts. No `clocks` are all of them, here and below. */
struct expr *bare_unit(struct theta *theta, const struct expr *place, unsigned clocks,
                       struct error *err);

/* A bound value that is no condition, as a length or a time. It is not changed. */
struct expr *as_length(struct theta *theta, struct expr *node, unsigned clocks, struct error *err);
struct expr *as_time(struct theta *theta, struct expr *node, unsigned clocks, struct error *err);
/* Whether a node is a text literal that as_time would take. */
bool is_time_literal(const struct theta *theta, const struct expr *node, unsigned clocks);

/* Fails for a length with months, which has no size until it is added to a time. */
bool need_fixed_length(const struct expr *node, struct error *err);

#endif
