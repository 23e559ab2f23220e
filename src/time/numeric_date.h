/* The quick way to read a date of three numbers and perhaps a time of day, such as 31/12/2024
 * 09:30, 2024.12.31 or 1/5/2024 9:30:15 PM. It succeeds only where spelling_read, or the
 * --time-format of that shape, would give the same moment. */
#ifndef TPJOIN_TIME_NUMERIC_DATE_H
#define TPJOIN_TIME_NUMERIC_DATE_H

#include "time/spelling.h"

/* A shape is the mark between the date's numbers, ORed with these. */
enum {
    DATE_YEAR_FIRST = 1 << 8,
    DATE_SHORT_YEAR = 1 << 9,
    DATE_MINUTES = 1 << 10,
    DATE_SECONDS = 1 << 11,
    DATE_MERIDIEM = 1 << 12,
};

enum { FIRST_SHORT_YEAR = 69 }; /* as in POSIX: 1969 to 2068 */

/* Returns the shape of padded text, or 0. Unless the year comes first, `order` must be one of
 * ORDER_DAY_FIRST and ORDER_MONTH_FIRST for it to succeed. */
unsigned numeric_date_read(struct text text, unsigned order, struct moment *out);

/* The shape that a spelled-out pattern describes, and its order; or 0. */
unsigned numeric_date_shape(const char *pattern, unsigned *order);

#endif
