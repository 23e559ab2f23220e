/* All the rows of a result in fixed memory, as a chart shows them: a lane for each distinct fact.
 *
 * Where there are too many facts, the lightest lanes are folded into one, the rest. A fact that was
 * folded once stays so. Hence every row is in exactly one lane, and a lane has all its fact's rows.
 *
 * Call overview_init, overview_add for each row, and overview_finish. */
#ifndef TPJOIN_PICTURE_OVERVIEW_H
#define TPJOIN_PICTURE_OVERVIEW_H

#include "picture/kinship.h"
#include "picture/sieve.h"
#include "picture/track.h"

enum {
    LANE_LIMIT = 32,   /* fewer where a row has several values */
    SPARE_LANES = 8,   /* in which newcomers may gain weight */
    SERIES_LIMIT = 8,  /* the values of a row */
    TRACKS_SHOWN = 64, /* lanes times values */

    KEPT_COLUMNS = 64, /* of facts */
    KEPT_FACTS = 4096, /* the bytes in a row's cells of those */
};

enum chart_form {
    CHART_LANES,   /* p over time */
    CHART_STEPS,   /* counts and sums over time */
    CHART_BUCKETS, /* totals for each bucket of time */
    CHART_BARS,    /* totals */
};

enum series_kind {
    SERIES_CHANCE,
    SERIES_COUNT,
    SERIES_SUM,
    SERIES_LENGTH, /* from here on, totals */
    SERIES_EXPECTED,
    SERIES_TOTAL
};

/* One of the values that each row has. */
struct series {
    struct text name;
    enum series_kind kind;
};

/* What the rows are. Its text is borrowed. */
struct subject {
    enum chart_form form;
    struct dial dial;
    const struct time_unit *length_unit; /* or NULL */
    int precision;
    bool has_chances; /* else the p of lanes is 1 */
    bool instants;
    struct text columns[KEPT_COLUMNS];
    size_t column_count;
    struct series series[SERIES_LIMIT];
    size_t series_count, series_left_out;
};

struct overview_row {
    uint64_t identity; /* a hash of all its facts */
    decimal ts, te;
    char kind;    /* as of a bar */
    bool grouped; /* the rows of each fact come together */
};

struct lane {
    uint64_t arrival;
    double weight;
    struct time_range range;
    struct track *tracks; /* one for each series */
    size_t facts_len;
    char facts[KEPT_FACTS + 2 * KEPT_COLUMNS]; /* counted (sort/facts.h) */
};

struct overview {
    struct subject subject;
    uint64_t rows;
    struct time_extent extent;
    size_t ranking; /* the series that gives lanes their weight, but in CHART_LANES */
    bool uncertain; /* some p is not 1, or some expected length is not the length */
    struct kinship kinships[KEPT_COLUMNS];

    struct lane
        *lanes[LANE_LIMIT + SPARE_LANES]; /* at the end, in the order in which to show them */
    uint64_t identities[LANE_LIMIT + SPARE_LANES];
    size_t lane_count, lane_limit, latest;
    uint64_t arrivals;
    bool grouped;

    struct lane rest;
    uint64_t folded_lanes;
    bool turned_away;   /* a row went straight to the rest, so a heavy fact may be in there */
    bool mostly_folded; /* at the end: nearly all rows are in the rest, which then needs room */
    struct sieve folded;

    struct lane lane_room[LANE_LIMIT + SPARE_LANES];
    struct track track_room[TRACKS_SHOWN + 2 * SERIES_LIMIT];
};

/* Of zeroed memory, which must then stay at its address. Only what is used gets touched. */
void overview_init(struct overview *overview, const struct subject *subject);
/* With a value for each series, and counted facts within the limits above. */
void overview_add(struct overview *overview, const struct overview_row *row, const double *values,
                  struct text facts);
void overview_finish(struct overview *overview);

static inline bool overview_has_rest(const struct overview *overview)
{
    return overview->folded_lanes > 0;
}

/* The cell of a lane that is not the rest. */
struct text lane_cell(const struct lane *lane, size_t column);

#endif
