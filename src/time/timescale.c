#include "time/timescale.h"

#include "time/counting.h"
#include "time/spelling.h"

enum { WORD_MAX = 200, CALENDAR_KINDS = TIME_DATE | TIME_STAMP | TIME_ZONED };

struct padded_word {
    char text[WORD_MAX + PADDING];
};

/* A word that is too long becomes an empty one, which is no time and no length. */
static struct text pad_word(struct padded_word *room, struct text word)
{
    *room = (struct padded_word){""};
    word = trim_blanks(word);
    return (struct text){room->text,
                         word.len <= WORD_MAX ? move_bytes(&word, room->text, WORD_MAX) : 0};
}

/* Beside numbers of no known unit, a length with one takes them for seconds. */
static bool fit_to_numbers(const struct timescale *scale, struct length *length, struct error *err)
{
    const struct time_unit *unit = scale->unit ? scale->unit : unit_of(UNIT_SECOND);
    decimal count = 0;
    if (!length_count(length, scale->bare_unit ? scale->bare_unit : unit, unit, &count))
        return length->months > 0 && !scale->unit
                   ? fail_usage(err,
                                "months and years cannot be added to %s; give a plain number, "
                                "or say with --time-format how to read them as dates",
                                time_kinds_name(scale->kinds))
                   : fail_usage(err, "the length cannot be counted in %ss; give it in that unit",
                                unit->word);
    *length = (struct length){.amount = count};
    return true;
}

bool timescale_fit_length(const struct timescale *scale, struct length *length, struct error *err)
{
    if (scale->kinds & (TIME_NUMBER | TIME_CLOCK))
        return fit_to_numbers(scale, length, err);
    if (!length->bare || scale->kinds == 0 || length->amount == decimal_make(0, 0)) {
        length->bare = false;
        return true;
    }
    if (!scale->bare_unit)
        return fail_usage(err,
                          "dates and timestamps are mixed, so a length without a unit could be "
                          "days or seconds; write the unit, as in 1d or 1s");
    return length_give_unit(length, scale->bare_unit) ||
           fail_usage(err, "the length is too long, or a fraction of a month; write it with a "
                           "unit, such as 15d");
}

bool timescale_read_length(const struct timescale *scale, struct text text, bool negative,
                           struct length *out, struct error *err)
{
    struct padded_word room;
    struct text word = pad_word(&room, text);
    bool reversed = negative && drop_prefix(&word, TEXT("-"));
    if (starts_with(word, TEXT("-")) || !length_parse(word, '.', out))
        return fail_usage(err, "'%s' is no length%s; give one such as 30, 15m or 1d",
                          show(text).text, negative ? "" : " of 0 or more");
    if (!timescale_fit_length(scale, out, err))
        return false;
    if (reversed)
        *out = length_reverse(*out);
    return true;
}

static bool parse_time(const struct timescale *scale, struct text word, struct moment *out)
{
    decimal number = 0;
    if (decimal_parse(word, '.', &number) == DECIMAL_OK)
        return (scale->kinds & CALENDAR_KINDS && counting_read(COUNTING_PACKED, number, out)) ||
               counting_read(COUNTING_NONE, number, out);
    unsigned orders = spelling_read(word, ORDER_EITHER, out);
    return orders != 0 && orders != ORDER_EITHER;
}

static const char *example_of(unsigned kinds)
{
    if (kinds & TIME_NUMBER)
        return "a number";
    if (kinds & TIME_CLOCK)
        return "09:30";
    return kinds & TIME_ZONED ? "2024-03-01T09:30Z" : "2024-03-01 or 2024-03-01T09:30";
}

bool timescale_read_time(const struct timescale *scale, struct text text, decimal *out,
                         enum time_kind *kind, struct error *err)
{
    struct padded_word room;
    struct text word = pad_word(&room, text);
    struct moment moment = {.local = infinity_in(word)};
    if (moment.local == 0 && !parse_time(scale, word, &moment))
        return fail_usage(err, "'%s' is no time, or could be two; write it as %s", show(text).text,
                          example_of(scale->kinds));
    *out = moment_instant(&moment);
    *kind = moment.kind;
    if (scale->zone && *kind & (TIME_DATE | TIME_STAMP) &&
        !(scale->kinds & ~(unsigned)TIME_ZONED)) {
        *out = zone_to_utc(scale->zone, moment.local);
        *kind = TIME_ZONED;
    }
    if (scale->kinds == 0 || !(*kind & ~time_family(scale->kinds)))
        return true;
    bool needs_zone = !((scale->kinds | *kind) & ~(unsigned)CALENDAR_KINDS);
    return fail_usage(err, "'%s' cannot be compared with the input's %s; write it as %s%s",
                      show(text).text, time_kinds_name(scale->kinds), example_of(scale->kinds),
                      needs_zone ? ", or name the zone of the times that have none with --tz"
                      : scale->kinds & TIME_NUMBER
                          ? ", or say what the numbers mean with --time-format"
                          : "");
}

static bool move_date(const struct timescale *scale, const struct length *length, decimal *time)
{
    const struct zone *zone = scale->kinds & TIME_ZONED ? scale->zone : NULL;
    if (!time_in_range(*time, TIME_STAMP))
        return false;
    struct moment moment = {zone ? zone_to_local(zone, *time) : *time, 0, TIME_STAMP};
    if (!time_in_range(moment.local, TIME_STAMP) || !length_move_date(length, &moment))
        return false;
    *time = zone && time_in_range(moment.local, TIME_STAMP) ? zone_to_utc(zone, moment.local)
                                                            : moment.local;
    return true;
}

bool timescale_move(const struct timescale *scale, decimal time, const struct length *length,
                    decimal *out)
{
    *out = time;
    if (decimal_is_infinite(time))
        return true;
    return ((length->months == 0 && length->days == 0) || move_date(scale, length, &time)) &&
           decimal_add(time, length->amount, out);
}
