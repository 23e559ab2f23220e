/* Steps are tried from fine to coarse until the labels have room. Numbers step by 1, 2 and 5 times
 * a power of ten; clocks and calendars by the units that people count in. All is done in integers,
 * so that times which differ only in their last digits still get exact ticks. */
#include "picture/axis.h"

#include "picture/fine.h"
#include "time/calendar.h"

enum {
    WEEK = 7 * DAY,
    FIRST_MONDAY = 4 * DAY,
    LABEL_GAP = 22, /* pixels */
    YEAR_LEN = sizeof "2020" - 1,
    MONTH_LEN = sizeof "2020-03" - 1,
    DATE_LEN = sizeof "2020-03-15" - 1,
    SECONDS_LEN = sizeof ":00" - 1,
};

/* One of the two is 0. */
struct step {
    fine_count length;
    unsigned months;
};

struct ticking {
    struct axis *axis;
    enum time_kind kind;
    int letter_width;
    const struct zone *zone; /* or NULL */
    decimal first, last;     /* on its clock, as are the times of ticks */
};

static decimal decimal_of(fine_count time)
{
    decimal on_axis = 0;
    (void)decimal_from_fine(time, &on_axis); /* which lies between two decimals */
    return on_axis;
}

int axis_position(const struct axis *axis, decimal time)
{
    fine_count first = decimal_to_fine(axis->first);
    fine_count span = decimal_to_fine(axis->last) - first;
    if (span == 0)
        return axis->length / 2;
    return (int)((double)(decimal_to_fine(time) - first) / (double)span * axis->length + 0.5);
}

/* Months count from January of the year 0. */
static fine_count start_of_month(unsigned month)
{
    return month_to_days(month) * DAY * FINE_ONE;
}

static void copy_label(char *label, const char *from, const char *end)
{
    *(char *)mempcpy(label, from, (size_t)(end - from)) = '\0';
}

/* A label has only the part of the time that changes from tick to tick. */
static void label_tick(struct tick *tick, decimal time, enum time_kind kind, struct step step)
{
    char text[TIME_TEXT_MAX + PADDING];
    const char *from = text;
    const char *end = put_time(text, time, kind == TIME_ZONED ? TIME_STAMP : kind);
    bool dated = kind != TIME_NUMBER && kind != TIME_CLOCK;
    if (step.months > 0) {
        end = text + (step.months % 12 ? MONTH_LEN : YEAR_LEN);
    } else if (dated && step.length >= DAY * FINE_ONE) {
        end = text + DATE_LEN;
    } else if (kind != TIME_NUMBER) {
        if (dated) {
            copy_label(tick->date, text, text + DATE_LEN);
            from += DATE_LEN + 1;
        }
        if (step.length >= MINUTE * FINE_ONE)
            end -= SECONDS_LEN;
    }
    copy_label(tick->label, from, end);
}

/* When the clock shows that time; of two such instants, the one on the axis. False if it never does
 * there. A day begins even if the clock skips its midnight. */
static bool find_instant(const struct ticking *ticking, fine_count time, struct step step,
                         decimal *out)
{
    const struct axis *axis = ticking->axis;
    if (time < decimal_to_fine(ticking->first))
        return false;
    *out = decimal_of(time);
    if (!ticking->zone)
        return true;
    decimal local = *out;
    *out = zone_to_utc(ticking->zone, local);
    if (*out < axis->first)
        *out = decimal_of(time - decimal_to_fine(ticking->first) + decimal_to_fine(axis->first));
    bool daily = step.months > 0 || step.length >= DAY * FINE_ONE;
    return *out <= axis->last && (daily || zone_to_local(ticking->zone, *out) == local);
}

/* False if the tick has no room. */
static bool add_tick(const struct ticking *ticking, fine_count time, struct step step)
{
    struct axis *axis = ticking->axis;
    decimal instant = 0;
    if (!find_instant(ticking, time, step, &instant))
        return true;
    if (axis->tick_count == TICK_LIMIT)
        return false;
    struct tick *tick = &axis->ticks[axis->tick_count++];
    *tick = (struct tick){.position = axis_position(axis, instant)};
    label_tick(tick, decimal_of(time), ticking->kind, step);
    if (axis->tick_count == 1)
        return true;
    int letters = (int)(strlen(tick[-1].label) + strlen(tick->label));
    int needed = letters * ticking->letter_width / 2 + LABEL_GAP;
    int date_needs = tick->date[0] ? DATE_LEN * ticking->letter_width : 0;
    return tick->position - tick[-1].position >= (needed > date_needs ? needed : date_needs);
}

static bool try_length(const struct ticking *ticking, fine_count length, fine_count origin)
{
    struct axis *axis = ticking->axis;
    axis->tick_count = 0;
    fine_count time =
        fine_divide(decimal_to_fine(ticking->first) - origin, length) * length + origin;
    for (; time <= decimal_to_fine(ticking->last); time += length)
        if (!add_tick(ticking, time, (struct step){.length = length}))
            return false;
    return true;
}

static bool try_months(const struct ticking *ticking, unsigned months)
{
    struct axis *axis = ticking->axis;
    axis->tick_count = 0;
    unsigned month =
        date_from_days(day_of(decimal_floor(ticking->first))).year * 12 / months * months;
    for (; start_of_month(month) <= decimal_to_fine(ticking->last); month += months)
        if (!add_tick(ticking, start_of_month(month), (struct step){.months = months}))
            return false;
    return true;
}

/* Tries 1, 2, 5, 10, 20, ... times `unit` while that power of ten is below `limit`. */
static bool try_tens(const struct ticking *ticking, fine_count unit, fine_count limit)
{
    for (; unit < limit; unit *= 10)
        if (try_length(ticking, unit, 0) || try_length(ticking, 2 * unit, 0) ||
            try_length(ticking, 5 * unit, 0))
            return true;
    return false;
}

static bool try_clock(const struct ticking *ticking)
{
    static const int seconds[] = {1,           2,        5,          10,         15,
                                  30,          MINUTE,   2 * MINUTE, 5 * MINUTE, 10 * MINUTE,
                                  15 * MINUTE, HOUR / 2, HOUR,       2 * HOUR,   3 * HOUR,
                                  6 * HOUR,    12 * HOUR};
    for (size_t i = 0; i < COUNT_OF(seconds); i++)
        if (try_length(ticking, seconds[i] * FINE_ONE, 0))
            return true;
    return false;
}

static bool try_calendar(const struct ticking *ticking)
{
    static const unsigned months[] = {1,   2,   3,   6,    12,   24,   60,
                                      120, 240, 600, 1200, 2400, 6000, 12000};
    if (try_length(ticking, DAY * FINE_ONE, 0) || try_length(ticking, 2 * DAY * FINE_ONE, 0) ||
        try_length(ticking, 3 * DAY * FINE_ONE, 0) ||
        try_length(ticking, WEEK * FINE_ONE, FIRST_MONDAY * FINE_ONE) ||
        try_length(ticking, 2 * WEEK * FINE_ONE, FIRST_MONDAY * FINE_ONE))
        return true;
    for (size_t i = 0; i < COUNT_OF(months); i++)
        if (try_months(ticking, months[i]))
            return true;
    return false;
}

static bool choose_ticks(const struct ticking *ticking)
{
    const fine_count all = FINE_ONE * FINE_ONE * 10; /* past any time */
    const struct axis *axis = ticking->axis;
    if (ticking->kind == TIME_DATE)
        return try_calendar(ticking);
    /* Whole numbers at both ends mostly mean that there are no others between them. */
    bool whole = decimal_fraction(axis->first) == 0 && decimal_fraction(axis->last) == 0;
    if (!whole && try_tens(ticking, 1, FINE_ONE))
        return true;
    if (ticking->kind == TIME_NUMBER)
        return try_tens(ticking, FINE_ONE, all);
    return try_clock(ticking) ||
           (ticking->kind == TIME_CLOCK ? try_tens(ticking, DAY * FINE_ONE, all)
                                        : try_calendar(ticking));
}

static void drop_repeated_dates(struct axis *axis)
{
    for (size_t i = axis->tick_count; i-- > 1;)
        if (strcmp(axis->ticks[i].date, axis->ticks[i - 1].date) == 0)
            axis->ticks[i].date[0] = '\0';
}

void axis_init(struct axis *axis, decimal first, decimal last, const struct dial *dial, int length,
               int letter_width)
{
    *axis = (struct axis){.first = first, .last = last, .length = length};
    struct ticking ticking = {.axis = axis,
                              .kind = dial->kind == TIME_PACKED ? TIME_DATE : dial->kind,
                              .letter_width = letter_width,
                              .zone = dial->zone,
                              .first = dial->zone ? zone_to_local(dial->zone, first) : first,
                              .last = dial->zone ? zone_to_local(dial->zone, last) : last};
    if (!choose_ticks(&ticking))
        axis->tick_count = 0;
    drop_repeated_dates(axis);
}
