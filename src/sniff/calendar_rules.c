#include "sniff/calendar_rules.h"

#include "sniff/looks.h"
#include "sniff/vocabulary.h"

static const struct witness *first_number(const struct input_layout *layout)
{
    return &times_of(layout)->seen[CLUE_NUMBER];
}

static bool in_any_input(const struct trial *trial, bool (*test)(const struct input_layout *))
{
    return test(trial->layout) || (trial->other && test(trial->other));
}

static bool has_packed_dates(const struct input_layout *layout)
{
    return times_of(layout)->looks[LOOK_PACKED_DATE].count > 0;
}

static bool may_be_packed(const struct input_layout *layout)
{
    const struct time_style *times = times_of(layout);
    return !times->counting_text && !times->format_text && times->kinds != TIME_CLOCK &&
           times->seen[CLUE_NO_PACKED_DATE].count == 0 && !stated_unit(layout, 0) &&
           !stated_unit(layout, 1);
}

static bool has_other_numbers(const struct input_layout *layout)
{
    return times_of(layout)->kinds == TIME_NUMBER && !may_be_packed(layout);
}

/* In another spelling than eight digits. */
static bool has_calendar_times(const struct input_layout *layout)
{
    const struct witness *seen = times_of(layout)->seen;
    return !layout->packed_dates &&
           seen[CLUE_DATE].count + seen[CLUE_STAMP].count + seen[CLUE_ZONED].count > 0;
}

static bool adds_lengths(const struct input_layout *layout)
{
    return interval_adds_lengths(layout->intervals);
}

static bool splits_days(const struct input_layout *layout)
{
    return interval_splits_days(layout->intervals);
}

/* Whether the run adds a length to any of its times, or measures one between them. */
static bool has_lengths(const struct trial *trial)
{
    return in_any_input(trial, adds_lengths) || trial->demands[SIDE_R].use.length ||
           trial->demands[SIDE_S].use.length;
}

static bool has_parts_of_days(const struct trial *trial)
{
    return in_any_input(trial, splits_days) || trial->demands[SIDE_R].use.splits_days ||
           trial->demands[SIDE_S].use.splits_days;
}

/* Every number in the samples of the run's numeric inputs is a valid YYYYMMDD. As numbers they have
 * the right order, so it matters only if they meet other dates or get a length. */
bool take_packed_dates(const struct trial *trial)
{
    struct input_layout *layout = trial->layout;
    bool meets_dates = in_any_input(trial, has_calendar_times) ||
                       trial->demands[SIDE_R].use.calendar || trial->demands[SIDE_S].use.calendar;
    if (!may_be_packed(layout) ||
        (has_calendar_times(layout) && first_number(layout)->count == 0) ||
        !in_any_input(trial, has_packed_dates) || in_any_input(trial, has_other_numbers) ||
        !(meets_dates || has_lengths(trial)))
        return true;
    if (first_number(layout)->count > 0)
        trial_guess(trial, "numbers such as %s are YYYYMMDD", first_number(layout)->cell.text);
    layout->packed_dates = !has_calendar_times(layout);
    interval_take_packed(layout->intervals, meets_dates || has_parts_of_days(trial));
    return true;
}

/* Numbers without a look get the general advice of time_common_kind. */
bool refuse_numbers_by_dates(const struct trial *trial)
{
    const struct input_layout *layout = trial->layout;
    const struct look_entry *look = look_entry(usual_look(layout));
    unsigned others = trial->other ? trial->other->sample_kinds : 0;
    if (!look->words || (layout->intervals->unit && !look->zoned) ||
        !(others & (TIME_DATE | TIME_STAMP | TIME_ZONED)))
        return true;
    bool needs_zone = look->zoned != (others == TIME_ZONED) && !layout->options->zone;
    return fail(trial->err,
                "%s has numbers and %s has %s, which cannot be compared; if numbers such as '%s' "
                "are %s, give %s=%s%s",
                layout->schema.label, trial->other->schema.label, time_kinds_name(others),
                times_of(layout)->looks[usual_look(layout)].cell.text, look->words,
                own_option(layout, "time-format").text, look->format,
                needs_zone ? ", and with --tz the zone of the times that have none" : "");
}

/* The same for a date in --during or in a condition. */
bool refuse_written_dates(const struct trial *trial)
{
    const struct input_layout *layout = trial->layout;
    const struct look_entry *look = look_entry(usual_look(layout));
    if (!trial->demands[trial->side].use.calendar || !look->words ||
        (layout->intervals->unit && !look->zoned))
        return true;
    return fail_usage(trial->err,
                      "%s has numbers, which cannot be compared with a date on the command line; "
                      "write that as a number, or if numbers such as '%s' are %s, give %s=%s%s",
                      layout->schema.label, times_of(layout)->looks[usual_look(layout)].cell.text,
                      look->words, own_option(layout, "time-format").text, look->format,
                      look->zoned && !layout->options->zone
                          ? ", and with --tz the zone of a date that has none"
                          : "");
}

static uint64_t count_numbers(const struct input_layout *layout)
{
    return layout ? first_number(layout)->count : 0;
}

static uint64_t count_non_dates(const struct input_layout *layout)
{
    return layout ? times_of(layout)->seen[CLUE_NO_PACKED_DATE].count -
                        times_of(layout)->looks[LOOK_PACKED_FAR].count
                  : 0;
}

/* Packed dates with a flaw: the header says "date", or all but one in twenty are dates. Of other
 * numbers near twenty million, few are. */
static bool measures_flawed_dates(const struct trial *trial)
{
    enum { RARELY = 20 };
    const struct input_layout *layout = trial->layout;
    return usual_look(layout) == LOOK_PACKED_DATE &&
           times_of(layout)->seen[CLUE_NO_PACKED_DATE].count > 0 && !layout->intervals->unit &&
           has_lengths(trial) &&
           (header_says_date(layout) ||
            RARELY * (count_non_dates(layout) + count_non_dates(trial->other)) <=
                count_numbers(layout) + count_numbers(trial->other));
}

static bool measures_packed_stamps(const struct trial *trial)
{
    enum look look = usual_look(trial->layout);
    return (look == LOOK_PACKED_MINUTE || look == LOOK_PACKED_SECOND) &&
           (adds_lengths(trial->layout) || trial->demands[trial->side].use.length);
}

bool measures_packed_times(const struct trial *trial)
{
    return measures_flawed_dates(trial) || measures_packed_stamps(trial);
}

/* Lengths are added to, or measured between, packed timestamps or packed dates with a flaw. */
bool doubt_packed_times(const struct trial *trial)
{
    const struct input_layout *layout = trial->layout;
    const struct witness *stray = &times_of(layout)->seen[CLUE_NO_PACKED_DATE];
    struct aside aside = for_one_input(layout->options, "time-format");
    enum look look = usual_look(layout);
    if (measures_flawed_dates(trial))
        trial_doubt(trial,
                    "its times look like YYYYMMDD, but count as numbers since '%s' in %s is no "
                    "date from 1900 to 2199; correct it, name it with --null, or give "
                    "--time-format=%%Y%%m%%d%s; --time-format=" NUMBER_FORMAT " silences this",
                    stray->cell.text, show_line(layout->schema.folder, stray->line).text,
                    aside.text);
    if (measures_packed_stamps(trial))
        trial_doubt(trial,
                    "its times look like %s, but count as numbers; give --time-format=%s%s, or "
                    "--time-format=" NUMBER_FORMAT " to silence this warning",
                    look_entry(look)->words, look_entry(look)->format, aside.text);
    return true;
}

/* The few positions of a small genome file may all be dates by chance. */
bool doubt_coordinates(const struct trial *trial)
{
    const struct input_layout *layout = trial->layout;
    if (!layout->packed_dates)
        return true;
    bool genomic = starts_with(text_of(trial->seen->first_row.text), TEXT("chr")) &&
                   ascii_is_digit(trial->seen->first_row.text[3]);
    for (size_t column = 0; column < layout->schema.width; column++)
        genomic |= name_says_chromosome(layout->names[column]);
    if (has_packed_dates(layout) && genomic && !header_says_date(layout))
        trial_doubt(trial, "its times are read as YYYYMMDD, but it names chromosomes; give "
                           "--time-format=" NUMBER_FORMAT " if they are positions, or "
                           "--time-format=%%Y%%m%%d to silence this warning");
    return true;
}
