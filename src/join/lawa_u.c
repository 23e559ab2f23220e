/* The sweep runs over the outer row's interval, and every gap between its overlapping windows is an
 * unmatched window. The cases are the paper's:
 *
 *   outer row     [--------------------------------)
 *   overlapping        [----------)      [---)            case 1: passed on as they are
 *                         [--)
 *   unmatched     [----)          [------)   [-----)
 *                 case 2          case 3     case 4       case 5: no overlapping window at all
 *
 * Unlike the paper's pseudocode, the sweep goes on from the largest end so far, not from the last
 * window's end, which for the nested window above would open a false gap. And a group of windows is
 * one row's, from begin to end, so no time such as -1 has to stand for "no previous window". */
#include "join/lawa_u.h"

void lawa_u_begin(struct lawa_u *lawa, const struct row *outer, decimal ts, decimal te)
{
    lawa->outer = outer;
    lawa->prev_te = ts;
    lawa->te = te;
    lawa_n_begin(lawa->next, outer, te);
}

static inline void unmatched_until(struct lawa_u *lawa, decimal te)
{
    if (lawa->prev_te >= te)
        return;
    struct window gap = {
        .kind = WINDOW_UNMATCHED, .ts = lawa->prev_te, .te = te, .outer = lawa->outer};
    lawa_n_push(lawa->next, &gap);
}

void lawa_u_push(struct lawa_u *lawa, const struct window *overlapping)
{
    unmatched_until(lawa, overlapping->ts); /* cases 2 and 3 */
    lawa_n_push(lawa->next, overlapping);   /* case 1 */
    lawa->prev_te = decimal_max(lawa->prev_te, overlapping->te);
}

void lawa_u_end(struct lawa_u *lawa)
{
    unmatched_until(lawa, lawa->te); /* cases 4 and 5 */
    lawa_n_end(lawa->next);
}

decimal lawa_u_advance(struct lawa_u *lawa, decimal time)
{
    decimal negating_ts = lawa_n_advance(lawa->next, time);
    return lawa->prev_te < time ? lawa->prev_te : negating_ts;
}
