#include "sniff/unit_rules.h"

#include "sniff/calendar_rules.h"
#include "sniff/header_unit.h"
#include "sniff/looks.h"

static bool fail_units(const struct trial *trial, const struct time_unit *own,
                       const struct input_layout *other, const struct time_unit *others)
{
    return fail(trial->err,
                PLACE ": its times in %ss cannot be compared with those of %s in %ss; "
                      "write both alike, or give --time-format=" NUMBER_FORMAT
                      " if the header is wrong",
                PLACE_ARGS(&trial->layout->schema, trial->layout->first_line), own->word,
                other->schema.label, others->word);
}

/* A bound whose column states no unit has that of the other bound. */
bool take_header_units(const struct trial *trial)
{
    struct input_layout *layout = trial->layout;
    const struct time_unit *start = stated_unit(layout, 0);
    const struct time_unit *end = stated_unit(layout, 1);
    bool numeric = !(times_of(layout)->kinds & ~(unsigned)TIME_NUMBER) &&
                   !times_of(layout)->format_text && times_of(layout)->counting == COUNTING_NONE;
    if (!numeric && (layout->roles.units[0] || (end && layout->roles.units[1])))
        return fail_usage(
            trial->err, "%s: its times are no plain numbers, so they take no [UNIT]; leave it out",
            layout->schema.label);
    if (!numeric || (!start && !end))
        return true;
    start = start ? start : end;
    end = end ? end : start;
    if (!units_convertible(start, end))
        return fail_units(trial, start, layout, end);
    interval_take_units(layout->intervals, start, end);
    if (start == end)
        trial_guess(trial, "%ss", start->word);
    else
        trial_guess(trial, "%ss for the start and %ss for the end", start->word, end->word);
    return true;
}

/* Both inputs state a unit. The finer one loses no digit. */
bool take_finer_unit(const struct trial *trial)
{
    struct interval_style *style = trial->layout->intervals;
    const struct time_unit *others = trial->other ? trial->other->intervals->unit : NULL;
    if (!style->unit)
        return true;
    if (others && !units_convertible(style->unit, others))
        return fail_units(trial, style->unit, trial->other, others);
    if (others)
        style->unit = unit_finer(style->unit, others);
    if (style->unit != style->written_units[0] || style->unit != style->written_units[1])
        trial_guess(trial, "the times are converted to %ss", style->unit->word);
    return true;
}

static bool has_unitless_numbers(const struct input_layout *layout)
{
    return times_of(layout)->kinds == TIME_NUMBER && !layout->intervals->unit;
}

/* The header's, which the style has known from the start. */
bool take_duration_unit(const struct trial *trial)
{
    const struct interval_style *style = trial->layout->intervals;
    if (style->options.minutes_first)
        trial_guess(trial, "two parts are minutes and seconds");
    if (style->options.duration_unit && style->numeric_lengths)
        trial_guess(trial, "%ss%s", style->options.duration_unit->word,
                    has_unitless_numbers(trial->layout)
                        ? ", added as they stand to times of no known unit"
                        : "");
    return true;
}

static bool takes_for_seconds(const struct trial *trial)
{
    return has_unitless_numbers(trial->layout) &&
           (interval_adds_units(trial->layout->intervals) || trial->demands[trial->side].use.unit);
}

/* A length with a unit takes bare numbers for seconds, and these look like something else. */
bool refuse_unit_lengths(const struct trial *trial)
{
    const struct input_layout *layout = trial->layout;
    enum look look = sure_look(layout);
    if (!takes_for_seconds(trial) || (look != LOOK_EXCEL && look <= LOOK_UNIX_S))
        return true;
    return fail(trial->err,
                PLACE
                ": a length with a unit takes numbers for seconds, but '%s' looks "
                "like %s; give --time-format=%s%s, or write the length without a unit, or give "
                "--time-format=" NUMBER_FORMAT " if they are seconds",
                PLACE_ARGS(&layout->schema, times_of(layout)->looks[look].line),
                times_of(layout)->looks[look].cell.text, look_entry(look)->words,
                look_entry(look)->format, for_one_input(layout->options, "time-format").text);
}

/* The durations have a unit, and the times have none but look as if they had another. */
bool doubt_unconverted(const struct trial *trial)
{
    const struct input_layout *layout = trial->layout;
    const struct time_unit *unit = layout->intervals->options.duration_unit;
    enum look look = sure_look(layout);
    const struct look_entry *entry = look_entry(look);
    if (unit && layout->intervals->numeric_lengths && has_unitless_numbers(layout) &&
        (look == LOOK_EXCEL || look >= LOOK_UNIX_S) && unit != unit_find(text_of(entry->unit)))
        trial_doubt(trial,
                    "the %ss of column '%s' are added as they stand to times that look like %s; "
                    "give --time-format=%s%s, or --time-format=" NUMBER_FORMAT
                    " to silence this warning",
                    unit->word, layout_name(layout, layout->roles.second).text, entry->words,
                    entry->format, for_one_input(layout->options, "time-format").text);
    return true;
}

/* The unit in which the times are written, if a bare length counts seconds all the same. */
static const char *counted_unit(const struct time_style *times)
{
    static const char *const UNITS[] = {[COUNTING_UNIX_MS] = "ms",
                                        [COUNTING_UNIX_US] = "us",
                                        [COUNTING_UNIX_NS] = "ns",
                                        [COUNTING_EXCEL] = "d"};
    return times->kinds == TIME_DATE ? NULL : UNITS[times->counting];
}

/* Beside such times, a bare step or a bare length of whole thousands was likely meant in their
 * unit. */
bool doubt_bare_length(const struct trial *trial)
{
    const struct interval_style *style = trial->layout->intervals;
    const char *unit = counted_unit(&style->times);
    struct text length = trial->demands[trial->side].use.round_length;
    if (style->options.length && is_round_length(&style->length))
        length = text_of(style->options.length);
    else if (style->options.step && style->step.bare)
        length = text_of(style->options.step);
    if (unit && length.len > 0)
        trial_doubt(trial,
                    "the length %.*s counts seconds; write %.*s%s if it is in the unit of the "
                    "times, or %.*ss to silence this warning",
                    TEXT_ARGS(length), TEXT_ARGS(length), unit, TEXT_ARGS(length));
    return true;
}

/* Bare durations count seconds, though the times beside them are written in another unit. Or they
 * are minutes beside dates, under an `m` that could be months or a `_min` that could be a minimum.
 */
bool doubt_duration_unit(const struct trial *trial)
{
    const struct input_layout *layout = trial->layout;
    const struct time_style *times = times_of(layout);
    if (layout->roles.form != INTERVAL_START_DURATION || layout->roles.units[1] ||
        !layout->intervals->numeric_lengths)
        return true;
    struct shown name = layout_name(layout, layout->roles.second);
    const char *taken = "s";
    const char *rival = counted_unit(times);
    if (layout->intervals->options.duration_unit) {
        struct text word = header_unit_of(&layout->schema, layout->roles.second, true).word;
        taken = "min";
        rival = NULL;
        if (times->kinds == TIME_DATE && text_equal(word, TEXT("m")))
            rival = "mo";
        else if (times->kinds == TIME_DATE && text_equal_any_case(word, TEXT("min")) &&
                 !strpbrk(name.text, "(["))
            rival = "d";
    }
    if (rival)
        trial_doubt(trial,
                    "the numbers in column '%s' count %ss; give --duration=%s%s if they are %ss, "
                    "or --duration=%s to silence this warning",
                    name.text, unit_find(text_of(taken))->word,
                    shell_word("%s[%s]", name.text, rival).text,
                    for_one_input(layout->options, "duration").text,
                    unit_find(text_of(rival))->word, shell_word("%s[%s]", name.text, taken).text);
    return true;
}

/* For a message: the option that says that the times count this unit. */
static struct error option_for_unit(const struct input_layout *layout, const char *unit)
{
    struct error words = {ERROR_NONE, ""};
    const char *option = layout->roles.form == INTERVAL_PERIOD ? "period" : "start";
    if (layout_reads_instants(layout))
        option = "at";
    error_set(&words, ERROR_NONE, "%s=%s", own_option(layout, option).text,
              shell_word("%s[%s]", layout_name(layout, layout->roles.first).text, unit).text);
    return words;
}

static bool seconds_meet_another_unit(const struct trial *trial)
{
    const struct time_unit *others = trial->other ? trial->other->intervals->unit : NULL;
    return others && others != unit_of(UNIT_SECOND) && has_open_numbers(trial->layout) &&
           takes_for_seconds(trial);
}

/* A length takes this input's numbers for seconds, and they meet numbers of another unit. */
bool doubt_seconds(const struct trial *trial)
{
    if (!seconds_meet_another_unit(trial))
        return true;
    const struct time_unit *others = trial->other->intervals->unit;
    trial_doubt(trial,
                "a length with a unit takes its times for seconds, but they are compared with "
                "the %ss of %s; give their unit, as in %s",
                others->word, trial->other->schema.label,
                option_for_unit(trial->layout, others->short_names[0]).message);
    return true;
}

/* A result's `ts,te` name no unit, whatever its inputs' did. So only Unix seconds are taken for
 * seconds without a word, unless another rule has more to say. */
bool doubt_option_unit(const struct trial *trial)
{
    const struct input_layout *layout = trial->layout;
    const struct demands *demands = &trial->demands[trial->side];
    if (demands->unit_option && has_open_numbers(layout) && takes_for_seconds(trial) &&
        usual_look(layout) != LOOK_UNIX_S && !seconds_meet_another_unit(trial) &&
        !measures_packed_times(trial))
        trial_doubt(trial,
                    "--%s=%s takes its times for seconds, though nothing says that they are; give "
                    "their unit, as in %s, or --time-format=" NUMBER_FORMAT
                    " to silence this warning",
                    demands->unit_option, show(text_of(demands->unit_value)).text,
                    option_for_unit(layout, "s").message);
    return true;
}

/* One interval cuts both inputs, whose numbers count different units. */
bool doubt_during_unit(const struct trial *trial)
{
    const struct interval_style *style = trial->layout->intervals;
    if (trial->layout->options->shares_during && style->unit &&
        style->unit != style->written_units[1])
        trial_doubt(trial,
                    "its times are %ss, but --during counts the %ss of the result; --r-during and "
                    "--s-during count each input's own unit, and silence this warning",
                    style->written_units[1]->word, style->unit->word);
    return true;
}

static bool shows_its_times(const struct input_layout *layout)
{
    return layout && interval_timescale(layout->intervals).kinds != 0;
}

/* No sample had a finite time, so the options' lengths and times were read beside nothing. */
bool refuse_late_times(const struct trial *trial)
{
    const struct input_layout *layout = trial->layout;
    struct time_use use = trial->demands[trial->side].use;
    if (!trial->run->has_times[trial->side] || shows_its_times(layout) ||
        shows_its_times(trial->other) || !(use.length || use.literal || layout->options->during))
        return true;
    return fail(
        trial->err,
        "%s: its first MiB has no finite time, so nothing showed what the lengths and times in "
        "the options mean; give --time-format%s, such as %%F or " NUMBER_FORMAT
        ", or move a row with times to the top",
        layout->schema.label, for_one_input(layout->options, "time-format").text);
}
