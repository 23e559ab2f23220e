/* How one input writes its intervals. The calls, in order:
 *
 *   interval_style_new
 *   interval_learn    for each row of the input's sample
 *   interval_take_*   what the whole run suggests, if anything
 *   interval_settle   fixes the guesses
 *   interval_read     (interval.h) for each row, the sample's too; from any number of threads
 *   interval_style_free
 *
 * All cells are padded. */
#ifndef TPJOIN_TIME_INTERVAL_STYLE_H
#define TPJOIN_TIME_INTERVAL_STYLE_H

#include "time/date_and_clock.h"
#include "time/timescale.h"

struct interval_options {
    enum interval_form form;
    const char *length;     /* --duration=LENGTH, for INTERVAL_START_ONLY */
    bool closed, half_open; /* neither, if no option says */
    bool ends_later;        /* an INTERVAL_INSTANT is a start, and so may be open */
    const char *step;       /* --closed=STEP, or NULL */
    const char *format;     /* --time-format, or NULL */
    const char *zone;       /* --tz, or NULL */
    struct text_list nulls;
    bool comma_may_be_decimal; /* the delimiter is no comma */
    bool two_columns;          /* a bound has a column of dates and one of times of day */
    bool one_date;             /* both bounds have the same column of dates */
    const struct time_unit *duration_unit; /* of the bare numbers in that column, or NULL */
    bool minutes_first;                    /* in its durations of two parts */
};

struct interval_style {
    /* Rows whose two cells are numbers or usual spellings of these kinds take a short cut, and
     * then quick_step is all that their end needs. */
    unsigned quick_kinds;
    int64_t quick_step;

    struct interval_options options;
    struct length length; /* of INTERVAL_START_ONLY */
    struct length step;   /* by default a bare 1 */
    struct zone zone;     /* empty without --tz */
    bool steps;           /* --closed, or a bracket in the sample, calls for the step */
    bool bare_lengths;    /* a duration has no unit */
    bool numeric_lengths; /* a duration is a number, which may have its column's unit */
    bool unit_lengths;    /* a duration has one of its own, as 15m has */
    bool whole_days;      /* an end has a date, and nothing in its column of times of day */
    bool closes_days;     /* such an end is inclusive */
    bool splits_days;     /* a duration is no whole number of days */

    /* What numeric times count, or NULL: as each bound is written, and in the result. */
    const struct time_unit *written_units[2], *unit;
    struct time_style times;
};

/* Whether an argument of --duration is a LENGTH, such as 30 or 15m, and so no column. */
bool interval_is_length(const char *argument);

/* A faulty option is a usage error. The options' strings must outlive the style. */
struct interval_style *interval_style_new(const struct interval_options *options,
                                          struct error *err);
void interval_style_free(struct interval_style *style);

/* Returns whether each bound is a time, or open. */
bool interval_learn(struct interval_style *style, const struct written_time cells[2],
                    uint64_t line);
/* The numbers are packed dates. They stay dates unless `zoned`, even under a zone. */
void interval_take_packed(struct interval_style *style, bool zoned);
/* The numbers count these units, which are convertible. */
void interval_take_units(struct interval_style *style, const struct time_unit *start,
                         const struct time_unit *end);
/* On failure, *line is the line that shows the trouble, or 0. */
bool interval_settle(struct interval_style *style, uint64_t *line, struct error *err);

/* Whether a length is added to some time, and whether one of them says its own unit. */
bool interval_adds_lengths(const struct interval_style *style);
bool interval_adds_units(const struct interval_style *style);
/* Whether a length would give a date a time of day. */
bool interval_splits_days(const struct interval_style *style);

/* The set of kinds in the sample, once the zone and lengths apply; times.kinds is as written. */
unsigned interval_sample_kinds(const struct interval_style *style);
/* Of a settled style, which must outlive the result. */
struct timescale interval_timescale(const struct interval_style *style);

/* Appends the guesses in words, on one line without its newline, for --explain. */
void interval_explain(const struct interval_style *style, struct buffer *out);

/* Whether a cell could be a time in some spelling: it tells data from a header or a title. */
bool interval_looks_like_time(struct text cell);

/* What a number without a unit counts beside times of these kinds, as they are written. False if
 * dates say days and timestamps say seconds. */
static inline bool style_bare_unit(const struct interval_style *style, unsigned kinds,
                                   enum length_unit *unit)
{
    if (kinds != TIME_DATE)
        *unit = UNIT_SECOND;
    else
        *unit = style->times.format_text ? style->times.format.unit : UNIT_DAY;
    return kinds == TIME_DATE || !(kinds & TIME_DATE);
}

/* The instant of a moment that is infinite or within its range, and the kind in which it prints. */
static inline decimal style_instant(const struct interval_style *style, const struct moment *moment,
                                    enum time_kind *kind)
{
    *kind = moment->kind;
    if (style->zone.count > 0 && moment->kind & (TIME_DATE | TIME_STAMP)) {
        *kind = TIME_ZONED;
        return zone_to_utc(&style->zone, moment->local);
    }
    return moment_instant(moment);
}

/* Empties the clocks that are NULL, and gives the start's date to an end that is only a time of
 * day. Returns whether both bounds have one date. */
bool style_pair_cells(const struct interval_style *style, struct written_time cells[2]);

/* A cell of the sample that is neither an integer nor a date, or NULL. */
const struct witness *style_finer_than_default_step(const struct interval_style *style);

/* The two complaints that the sample and a later row share. `cell` has been through show(). */
bool style_fail_step(const char *cell, struct error *err);
bool style_fail_unit(const char *cell, struct error *err);

#endif
