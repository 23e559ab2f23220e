#include "sniff/clock_rules.h"

#include "sniff/header_unit.h"
#include "sniff/looks.h"
#include "sniff/sample_pass.h"
#include "sniff/vocabulary.h"
#include "time/spelling.h"

#include <stdlib.h>

/* Eight-digit dates that have stayed numbers count too, if the header agrees. */
static bool ends_are_dates(const struct input_layout *layout)
{
    const struct time_style *times = times_of(layout);
    return times->kinds == TIME_DATE ||
           (usual_look(layout) == LOOK_PACKED_DATE && times->seen[CLUE_NO_PACKED_DATE].count == 0 &&
            name_says_date(layout->names[layout->roles.second]));
}

/* A detected column of dates other than `te` often has the last day, and not the day after. So may
 * a date that lacks its time of day, as that of an all-day event. */
bool doubt_date_ends(const struct trial *trial)
{
    const struct input_layout *layout = trial->layout;
    const struct input_options *options = layout->options;
    if (options->ends != ENDS_UNSAID || layout->roles.form != INTERVAL_START_END)
        return true;
    bool whole_days = layout->intervals->whole_days;
    if (whole_days || (!options->end && ends_are_dates(layout) &&
                       name_meaning(layout->names[layout->roles.second]) != NAME_TE))
        trial_doubt(trial,
                    "a row%s does not hold on the date in its column '%s'; give --closed%s if "
                    "that day counts, or --half-open to silence this warning",
                    whole_days ? " without an end time" : "",
                    layout_name(layout, layout->roles.second).text,
                    for_one_input(options, "closed").text);
    return true;
}

static bool has_open_clocks(const struct input_layout *layout)
{
    return times_of(layout)->kinds == TIME_CLOCK && !times_of(layout)->format_text;
}

static bool has_two_parts(const struct input_layout *layout)
{
    const struct witness *seen = times_of(layout)->seen;
    return has_open_clocks(layout) && seen[CLUE_TWO_PARTS].count == seen[CLUE_CLOCK].count;
}

static void ask_for_minutes(const struct trial *trial, const char *because, const char *of)
{
    const struct input_layout *layout = trial->layout;
    trial_doubt(trial,
                "times such as '%s' are read as hours and minutes, but look like minutes and "
                "seconds %s%s; if so, give %s=%%M:%%S, and else %s=%%H:%%M silences this warning",
                times_of(layout)->seen[CLUE_TWO_PARTS].cell.text, because, of,
                own_option(layout, "time-format").text, own_option(layout, "time-format").text);
}

static bool names_minutes(const struct input_layout *layout)
{
    return header_says_minutes_first(layout->names[layout->roles.first]);
}

/* All times have two parts, under a header such as `Start (mm:ss)`. */
bool doubt_named_minutes(const struct trial *trial)
{
    if (has_two_parts(trial->layout) && names_minutes(trial->layout))
        ask_for_minutes(trial, "by their header", "");
    return true;
}

/* 20240304, or 4.3.24 in either order. */
static bool is_terse_date(struct text cell)
{
    unsigned parts[3] = {0};
    if (cell.len == 8 && take_number(&cell, 8, 8, &parts[0]))
        return look_of(parts[0], 8) == LOOK_PACKED_DATE;
    for (size_t i = 0; i < 2; i++)
        if (!take_number(&cell, 1, 2, &parts[i]) || parts[i] - 1 >= 31 || !take_date_mark(&cell))
            return false;
    return take_number(&cell, 2, 2, &parts[2]) && cell.len == 0;
}

/* Under a name that says so, a date may be in any spelling. */
static bool is_date(struct text cell, bool named)
{
    struct moment moment;
    if (!spelling_read(cell, ORDER_EITHER, &moment))
        return named ? has_digit(cell) : is_terse_date(cell);
    return moment.kind != TIME_CLOCK && decimal_floor(moment.local) % DAY == 0;
}

struct date_tally {
    bool named;
    unsigned values, dates;
};

static bool tally_dates(const struct trial *trial, struct date_tally *tallies)
{
    enum { ROWS = 100 };
    const struct schema *schema = &trial->layout->schema;
    for (size_t i = 0; i < schema->fact_count; i++)
        tallies[i].named = name_says_date(schema->names[schema->facts[i]]);
    struct sample_pass sample;
    sample_open(&sample, trial->layout, trial->err);
    for (size_t row = 0; row < ROWS && sample_next_row(&sample); row++) {
        for (size_t i = 0; i < schema->fact_count; i++) {
            struct text cell = trimmed(sample.cells[schema->facts[i]]);
            tallies[i].values += !text_is_null(cell, schema->nulls);
            tallies[i].dates += is_date(cell, tallies[i].named);
        }
    }
    return sample_close(&sample);
}

/* The fact that most likely dates the rows, unless θ reads it; or NO_COLUMN. A plain `Date` is that
 * one, even if θ reads a date of birth. */
static size_t choose_unused_date(const struct trial *trial, const struct date_tally *tallies)
{
    const struct schema *schema = &trial->layout->schema;
    size_t first = NO_COLUMN;
    bool some_used = false;
    for (size_t i = 0; i < schema->fact_count; i++) {
        size_t column = schema->facts[i];
        if (2 * tallies[i].dates <= tallies[i].values)
            continue;
        bool used = theta_reads(trial->run->theta, trial->side, column);
        if (text_equal_any_case(schema->names[column], TEXT("date")))
            return used ? NO_COLUMN : column;
        some_used |= used;
        first = smaller(first, column);
    }
    return some_used ? NO_COLUMN : first;
}

/* The pattern of the first time of day. */
static const char *clock_pattern(const struct input_layout *layout)
{
    const char *cell = times_of(layout)->seen[CLUE_CLOCK].cell.text;
    bool seconds = strchr(cell, ':') != strrchr(cell, ':');
    if (strpbrk(cell, "mM"))
        return seconds ? "%r" : strchr(cell, ':') ? "%I:%M%p" : "%I%p";
    return seconds ? "%T" : "%H:%M";
}

static void ask_for_dates(const struct trial *trial, size_t column)
{
    const struct input_layout *layout = trial->layout;
    const struct roles *roles = &layout->roles;
    struct shown date = layout_name(layout, column);
    struct error advice = {ERROR_NONE, ""};
    bool instant = layout_reads_instants(layout);
    const char *option = instant ? "at" : "start";
    if (roles->form != INTERVAL_PERIOD)
        error_set(&advice, ERROR_NONE, "give --%s=%s", option,
                  shell_word("%s+%s", date.text, layout_name(layout, roles->first).text).text);
    if (roles->form == INTERVAL_START_END)
        error_set(&advice, ERROR_NONE, "%s --end=%s", advice.message,
                  shell_word("%s+%s", date.text, layout_name(layout, roles->second).text).text);
    if (roles->form != INTERVAL_PERIOD)
        error_set(&advice, ERROR_NONE, "%s%s, or ", advice.message,
                  for_one_input(layout->options, option).text);
    trial_doubt(trial,
                "its times of day lack the dates in column '%s', so rows of different days meet; "
                "%smatch or project on that column; --time-format=%s silences this warning",
                date.text, advice.message, clock_pattern(layout));
}

/* The times are times of day, most of a fact's first cells are dates, and no such fact is used. */
bool doubt_unused_dates(const struct trial *trial)
{
    if (!trial->run->chooses_facts || !has_open_clocks(trial->layout))
        return true;
    struct date_tally *tallies =
        allocate(trial->layout->schema.fact_count * sizeof *tallies, trial->err);
    bool tallied = tallies && tally_dates(trial, tallies);
    size_t column = tallied ? choose_unused_date(trial, tallies) : NO_COLUMN;
    free(tallies);
    if (column != NO_COLUMN)
        ask_for_dates(trial, column);
    return tallied;
}

/* Ranges that touch do meet: one export may follow the other. */
static bool lie_apart(struct time_range a, struct time_range b)
{
    return a.first <= a.last && b.first <= b.last && (a.last < b.first || b.last < a.first);
}

/* Only one input has times of two parts, and the other's start in the first hour. */
static bool may_be_minutes(const struct run_evidence *run, enum side side)
{
    const struct input_layout *other = run->layouts[other_side(side)];
    struct time_range others = run->ranges[other_side(side)];
    return run->count == SIDES && has_two_parts(run->layouts[side]) && !has_two_parts(other) &&
           times_of(other)->kinds == TIME_CLOCK && others.first < decimal_make(HOUR, 0) &&
           run->ranges[side].first <= run->ranges[side].last;
}

static double seconds_of(decimal time, decimal if_open)
{
    return (double)decimal_floor(time == DECIMAL_INFINITY ? if_open : time);
}

/* As minutes they would meet the other's times, and as hours they miss or far outlast them. */
static bool fits_as_minutes(const struct run_evidence *run, enum side side)
{
    enum { OUTLASTS = 2, FAR_OUTLASTS = 30 };
    if (!may_be_minutes(run, side))
        return false;
    struct time_range own = run->ranges[side];
    struct time_range others = run->ranges[other_side(side)];
    double last = seconds_of(own.last, own.first);
    double others_last = seconds_of(others.last, others.first);
    bool meets = (double)decimal_floor(own.first) / MINUTE <= (double)decimal_floor(others.last) &&
                 (double)decimal_floor(others.first) <= (double)decimal_floor(own.last) / MINUTE;
    return meets && (lie_apart(own, others) ||
                     last >= others_last * (others_last <= HOUR ? OUTLASTS : FAR_OUTLASTS));
}

/* It needs the whole ranges: the sample of a long log covers its first minutes only. */
bool doubt_minutes(const struct trial *trial)
{
    if (fits_as_minutes(trial->run, trial->side) && !names_minutes(trial->layout))
        ask_for_minutes(trial, "beside those of ", trial->other->schema.label);
    return true;
}

/* What would bring an input's times nearer to the other's, or NULL. */
static const char *likely_format(const struct run_evidence *run, enum side side)
{
    enum look look = sure_look(run->layouts[side]);
    if (may_be_minutes(run, side))
        return "%M:%S";
    enum look others = sure_look(run->layouts[other_side(side)]);
    return look != others && others != LOOK_NONE ? look_entry(look)->format : NULL;
}

/* No row of one input can meet a row of the other. */
bool doubt_ranges(const struct trial *trial)
{
    const struct run_evidence *run = trial->run;
    if (trial->side == SIDE_R || run->may_lie_apart ||
        !lie_apart(run->ranges[SIDE_R], run->ranges[SIDE_S]) || fits_as_minutes(run, SIDE_R) ||
        fits_as_minutes(run, SIDE_S))
        return true;
    struct error ranges = {ERROR_NONE, ""};
    struct error advice = {ERROR_NONE, ""};
    for (enum side side = SIDE_R; side < SIDES; side++) {
        const struct input_layout *layout = run->layouts[side];
        error_set(&ranges, ERROR_NONE, "%s%s%s runs from %s to %s", ranges.message,
                  side == SIDE_R ? "" : ", and ", layout->schema.label,
                  show_time(run->ranges[side].first, run->times).text,
                  show_time(run->ranges[side].last, run->times).text);
        const char *format = likely_format(run, side);
        if (format)
            error_set(&advice, ERROR_NONE, "%s%s %s=%s", advice.message,
                      *advice.message ? "" : ", and try", own_option(layout, "time-format").text,
                      format);
    }
    warn(trial->layout->warnings,
         "the inputs' ranges of time do not meet: %s; check that both count time alike%s "
         "(--no-key-warning silences this)",
         ranges.message, advice.message);
    return true;
}
