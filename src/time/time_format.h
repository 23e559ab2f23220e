/* Times in the spelling that --time-format describes. */
#ifndef TPJOIN_TIME_TIME_FORMAT_H
#define TPJOIN_TIME_TIME_FORMAT_H

#include "time/length.h"

struct time_format {
    char pattern[256];     /* with %F and its kin spelled out, and no flags */
    unsigned parts;        /* what the pattern names */
    size_t places;         /* of the fraction, where it touches a number; 0 if it may vary */
    char leading;          /* M or S, if no coarser part bounds it; else 0 */
    unsigned week_start;   /* the weekday on which weeks begin */
    enum time_kind kind;   /* of every time that it reads */
    enum length_unit unit; /* for TIME_DATE, the finest part that it names */
    unsigned shape, order; /* for numeric_date_read, if `shape` is not 0 */
};

/* A format that cannot give a time is a usage error. */
bool time_format_compile(const char *format, struct time_format *out, struct error *err);
bool time_format_read(const struct time_format *format, struct text text, struct moment *out);

#endif
