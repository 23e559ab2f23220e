/* What a condition may read of a row. */
#ifndef TPJOIN_THETA_ROW_VALUES_H
#define TPJOIN_THETA_ROW_VALUES_H

#include "base/chance.h"
#include "base/decimal.h"

struct row_values {
    const struct text *cells; /* all its columns, padded */
    uint64_t line;
    decimal ts, te; /* equal for an instant */
    struct chance chance;
};

#endif
