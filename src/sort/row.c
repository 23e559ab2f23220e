#include "sort/row.h"

#define STEP(n) (n##e0 / ROW_STEPS)
/* Each appends a digit to n, in all ten ways. */
#define TEN(n)                                                                                     \
    STEP(n##0), STEP(n##1), STEP(n##2), STEP(n##3), STEP(n##4), STEP(n##5), STEP(n##6),            \
        STEP(n##7), STEP(n##8), STEP(n##9)
#define HUNDRED(n)                                                                                 \
    TEN(n##0), TEN(n##1), TEN(n##2), TEN(n##3), TEN(n##4), TEN(n##5), TEN(n##6), TEN(n##7),        \
        TEN(n##8), TEN(n##9)
#define THOUSAND(n)                                                                                \
    HUNDRED(n##0), HUNDRED(n##1), HUNDRED(n##2), HUNDRED(n##3), HUNDRED(n##4), HUNDRED(n##5),      \
        HUNDRED(n##6), HUNDRED(n##7), HUNDRED(n##8), HUNDRED(n##9)

#define ALL_BUT_LAST                                                                               \
    THOUSAND(0), THOUSAND(1), THOUSAND(2), THOUSAND(3), THOUSAND(4), THOUSAND(5), THOUSAND(6),     \
        THOUSAND(7), THOUSAND(8), THOUSAND(9)

/* To divide whenever a row is read would hold up all that waits for its p. */
const double step_values[ROW_STEPS + 1] = {ALL_BUT_LAST, 1};
