/* The binder's rules for times and lengths. Each takes a node whose arguments are bound values.
 *
 *     time - time      length        length * number, length / number    length
 *     time ± length    time          length / length                     number
 *     length ± length  length        abs(length), -length                length
 *
 * Whatever else stands where a length is needed is read as one, and likewise for a time. */
#ifndef TPJOIN_THETA_TIME_BINDER_H
#define TPJOIN_THETA_TIME_BINDER_H

#include "theta/compiled.h"

/* Of a comparison or an IN with a time or a length among its arguments. */
bool bind_time_comparison(struct theta *theta, struct expr *node, struct error *err);
/* Of such a sum or product. */
bool bind_time_arithmetic(struct theta *theta, struct expr *node, struct error *err);
/* Of INTERVAL, overlap() and time(), and of a sign, num(), abs() or IS NULL on a time or length. */
bool bind_time_call(struct theta *theta, struct expr *node, struct error *err);

#endif
