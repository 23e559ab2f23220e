/* Readies the inner table of an anti join that drops impossible rows, and whose residual
 * leaves nothing to test on a pair.
 *
 * Wherever a row with p = 1 holds, such a join has no result, whatever else holds there. So the
 * certain rows of a key are fused into maximal covers, and other rows lose the part of their start
 * that lies under a cover. An outer row then meets one row for each cover, not all that lie
 * beneath:
 *
 *   certain   [----) [---)             cover   [----------)
 *                [----)          ->
 *   others      [-)    [------)                           [--)
 */
#ifndef TPJOIN_JOIN_COVER_H
#define TPJOIN_JOIN_COVER_H

#include "sort/table.h"

/* Rewrites the table. Its rows keep their order, which is still that of their starts. */
bool cover_certain(struct table *table, struct error *err);

#endif
