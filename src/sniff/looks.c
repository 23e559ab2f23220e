#include "sniff/looks.h"

#include "sniff/header_unit.h"
#include "sniff/vocabulary.h"

bool has_open_numbers(const struct input_layout *layout)
{
    const struct time_style *times = times_of(layout);
    return times->kinds == TIME_NUMBER && !times->counting_text;
}

bool header_says_date(const struct input_layout *layout)
{
    return layout->roles.first != NO_COLUMN &&
           (name_says_date(layout->names[layout->roles.first]) ||
            name_says_date(layout->names[layout->second_cell]));
}

enum look usual_look(const struct input_layout *layout)
{
    const struct time_style *times = times_of(layout);
    enum look usual = LOOK_NONE;
    for (enum look look = 0; look < LOOKS && has_open_numbers(layout); look++)
        if (look_entry(look)->words &&
            2 * times->looks[look].count >= times->seen[CLUE_NUMBER].count)
            usual = look;
    return usual;
}

enum look sure_look(const struct input_layout *layout)
{
    enum look look = usual_look(layout);
    return look != LOOK_EXCEL || header_says_date(layout) ? look : LOOK_NONE;
}

const struct time_unit *stated_unit(const struct input_layout *layout, size_t which)
{
    const struct roles *roles = &layout->roles;
    if (roles->form == INTERVAL_NONE || (which == 1 && roles->form != INTERVAL_START_END))
        return NULL;
    if (roles->units[which] || times_of(layout)->counting_text)
        return roles->units[which];
    const struct time_unit *unit =
        header_unit_of(&layout->schema, which ? roles->second : roles->first, false).unit;
    enum look look = usual_look(layout);
    if (!unit || unit->per > 1 || unit == unit_of(UNIT_SECOND) || look <= LOOK_EXCEL)
        return unit;
    return look <= LOOK_PACKED_DATE && unit->basic == UNIT_SECOND ? unit : NULL;
}

const struct look_entry *look_entry(enum look look)
{
    static const struct look_entry ENTRIES[LOOKS] = {
        [LOOK_YEAR] = {"years", "%Y", "y", false},
        [LOOK_EXCEL] = {"a spreadsheet's days", "excel", "d", false},
        [LOOK_PACKED_MONTH] = {"YYYYMM", "%Y%m", NULL, false},
        [LOOK_PACKED_DATE] = {"YYYYMMDD", "%Y%m%d", NULL, false},
        [LOOK_PACKED_MINUTE] = {"YYYYMMDDhhmm", "%Y%m%d%H%M", NULL, false},
        [LOOK_PACKED_SECOND] = {"YYYYMMDDhhmmss", "%Y%m%d%H%M%S", NULL, false},
        [LOOK_UNIX_S] = {"Unix seconds", "%s", "s", true},
        [LOOK_UNIX_MS] = {"Unix milliseconds", "unix-ms", "ms", true},
        [LOOK_UNIX_US] = {"Unix microseconds", "unix-us", "us", true},
        [LOOK_UNIX_NS] = {"Unix nanoseconds", "unix-ns", "ns", true},
    };
    return &ENTRIES[look];
}
