#include "sniff/demands.h"

#include "sniff/looks.h"

enum { TIME_COLUMNS = 4 };

/* Takes a value up to its first comma. */
static struct text take_part(const char **rest)
{
    struct text part = {*rest, strcspn(*rest, ",")};
    *rest += part.len + (part.ptr[part.len] == ',');
    return trim_blanks(part);
}

static void note_unit(struct demands *demands, const char *option, const char *value)
{
    demands->use.unit = true;
    if (!demands->unit_option) {
        demands->unit_option = option;
        demands->unit_value = value;
    }
}

static void note_lengths(struct demands *demands, const char *option, const char *value)
{
    for (const char *rest = value; rest && *rest;) {
        struct text part = take_part(&rest);
        drop_prefix(&part, TEXT("-"));
        struct length length;
        if (!length_parse_argument(part, &length))
            continue;
        demands->use.length = true;
        demands->use.splits_days |=
            length.bare ? decimal_fraction(length.amount) != 0 : length_splits_days(&length);
        if (!length.bare && !length_is_zero(&length))
            note_unit(demands, option, value);
        if (is_round_length(&length) && demands->use.round_length.len == 0)
            demands->use.round_length = part;
    }
}

static bool is_calendar_time(struct text text)
{
    struct error unheard;
    decimal time = 0;
    enum time_kind kind = TIME_NUMBER;
    return timescale_read_time(&(struct timescale){0}, text, &time, &kind, &unheard) &&
           kind & (TIME_DATE | TIME_STAMP | TIME_ZONED);
}

/* A time may have a comma of its own, so any of them may be the one between the bounds. */
static void note_bounds(struct demands *demands, const char *value)
{
    for (const char *at = value ? strchr(value, ',') : NULL; at; at = strchr(at + 1, ','))
        demands->use.calendar |=
            is_calendar_time(text_between(value, at)) || is_calendar_time(text_of(at + 1));
}

static void note_summaries(struct demands *demands, const struct time_uses *run)
{
    note_lengths(demands, "merge", run->gap);
    demands->use.length |= run->total_unit != NULL;
    if (run->total_unit && *run->total_unit)
        note_unit(demands, "total", run->total_unit);
    note_lengths(demands, "every", run->every);
}

static struct timed_columns columns_of(const struct input_layout *layout, size_t room[TIME_COLUMNS])
{
    if (!layout)
        return (struct timed_columns){0};
    const struct roles *roles = &layout->roles;
    room[0] = roles->first;
    room[1] = roles->form == INTERVAL_START_END ? roles->second : NO_COLUMN;
    room[2] = roles->clocks[0];
    room[3] = roles->clocks[1];
    return (struct timed_columns){&layout->schema, room, TIME_COLUMNS};
}

static bool note_shaping(struct demands *demands, const struct input_layout *layout,
                         struct error *err)
{
    size_t room[TIME_COLUMNS];
    const struct timed_columns alone[SIDES] = {columns_of(layout, room)};
    note_lengths(demands, "pad", layout->options->pad);
    note_bounds(demands, layout->options->during);
    return time_use_add(&demands->use, layout->options->where, alone, err);
}

bool demands_find(struct demands *out, const struct input_layout *layout,
                  const struct input_layout *other, enum side side, struct error *err)
{
    size_t rooms[SIDES][TIME_COLUMNS];
    struct timed_columns both[SIDES];
    both[side] = columns_of(layout, rooms[side]);
    both[other_side(side)] = columns_of(other, rooms[other_side(side)]);
    *out = (struct demands){0};
    note_summaries(out, &layout->options->run);
    out->use.calendar = layout->options->run.prints_local && layout->options->zone;
    /* An input without times is shaped on this one's scale. */
    return note_shaping(out, layout, err) &&
           (!other || times_of(other)->kinds != 0 || note_shaping(out, other, err)) &&
           time_use_add(&out->use, layout->options->run.conditions, both, err);
}
