/* Options come first, and a column that one of them takes is no candidate for another role. Each
 * role that is left goes to the best rank of names that the header has. Two columns of that rank
 * are an error, unless just one is spelled as our own output spells it: `p` beats `P`, or they
 * are the date and the time of day of one bound. Loose names count only where no usual one does. */
#include "sniff/roles.h"

#include "sniff/vocabulary.h"
#include "time/interval_style.h"

#include <inttypes.h>

struct role_search {
    struct roles *roles;
    const struct schema *schema;
    const struct input_options *options;
    uint64_t line;
    struct error *err;
    unsigned (*meaning_of)(struct text name);
};

bool roles_give_times(const struct roles *roles, size_t column)
{
    return column == roles->first || column == roles->second || column == roles->clocks[0] ||
           column == roles->clocks[1];
}

bool roles_leave(const struct roles *roles, size_t column)
{
    return !roles_give_times(roles, column) && column != roles->prob && column != roles->lineage;
}

static const char *unless_none(const char *argument)
{
    return argument && strcmp(argument, "none") == 0 ? NULL : argument;
}

static bool take_given(const struct role_search *search, const char *argument, const char *option,
                       size_t *column)
{
    return !argument || schema_find(search->schema, text_of(argument), option, column, search->err);
}

static bool is_column(const struct role_search *search, struct text name, size_t *column)
{
    struct error ignored;
    return schema_find(search->schema, name, "", column, &ignored) ||
           schema_find(search->schema, trimmed(name), "", column, &ignored);
}

/* COL[UNIT] */
static bool take_with_unit(const struct role_search *search, struct text argument, size_t *column,
                           const struct time_unit **unit)
{
    const char *open = memrchr(argument.ptr, '[', argument.len);
    const char *last = argument.ptr + argument.len - 1;
    *unit = open && *last == ']' ? unit_find(text_between(open + 1, last)) : NULL;
    if (*unit && is_column(search, text_between(argument.ptr, open), column))
        return true;
    *unit = NULL;
    return false;
}

/* DATE+TIME, where either name may hold a plus too. */
static bool take_date_and_clock(const struct role_search *search, const char *argument,
                                size_t *date, size_t *clock)
{
    for (const char *plus = strchr(argument, '+'); plus; plus = strchr(plus + 1, '+'))
        if (is_column(search, text_between(argument, plus), date) &&
            is_column(search, text_of(plus + 1), clock))
            return true;
    *clock = NO_COLUMN;
    return false;
}

/* `which` is 0 for the interval's first cell, and 1 for its second. */
static bool take_given_bound(const struct role_search *search, const char *argument,
                             const char *option, size_t which)
{
    struct roles *roles = search->roles;
    size_t *column = which == 0 ? &roles->first : &roles->second;
    bool is_time = which == 0 ? roles->form != INTERVAL_PERIOD : roles->form == INTERVAL_START_END;
    struct error ignored;
    if (!argument || schema_find(search->schema, text_of(argument), option, column, &ignored) ||
        take_with_unit(search, text_of(argument), column, &roles->units[which]) ||
        (is_time && take_date_and_clock(search, argument, column, &roles->clocks[which])))
        return true;
    const char *plus = is_time ? strchr(argument, '+') : NULL;
    if (plus && is_column(search, text_between(argument, plus), column))
        argument = plus + 1; /* the half that is at fault */
    return take_given(search, argument, option, column);
}

static bool choose_form(const struct role_search *search)
{
    const struct input_options *options = search->options;
    const char *label = search->schema->label;
    if (options->period && (options->start || options->end || options->duration))
        return fail_usage(search->err,
                          "%s: --period is the whole interval; leave out --start, --end and "
                          "--duration, or give each to one input with --r- or --s-",
                          label);
    if (options->duration && options->end)
        return fail_usage(search->err,
                          "%s: --end and --duration both give the end; leave out one, or give "
                          "each to one input with --r- or --s-",
                          label);
    if (options->always)
        search->roles->form = INTERVAL_NONE;
    else if (options->at || options->until_next)
        search->roles->form = INTERVAL_INSTANT;
    else if (options->period)
        search->roles->form = INTERVAL_PERIOD;
    else if (options->duration && interval_is_length(options->duration))
        search->roles->form = INTERVAL_START_ONLY;
    else if (options->duration)
        search->roles->form = INTERVAL_START_DURATION;
    return true;
}

static bool take_all_given(const struct role_search *search)
{
    const struct input_options *options = search->options;
    struct roles *roles = search->roles;
    const char *duration = roles->form == INTERVAL_START_DURATION ? options->duration : NULL;
    if (!take_given_bound(search, options->start, "--start", 0) ||
        !take_given_bound(search, options->at, "--at", 0) ||
        !take_given_bound(search, options->period, "--period", 0) ||
        !take_given_bound(search, options->end, "--end", 1) ||
        !take_given_bound(search, duration, "--duration", 1) ||
        !take_given(search, unless_none(options->prob), "--prob", &roles->prob) ||
        !take_given(search, unless_none(options->id), "--id", &roles->id))
        return false;
    if (roles->prob != NO_COLUMN && roles_give_times(roles, roles->prob))
        return fail_usage(search->err,
                          "--prob: column '%s' of %s is given for the interval too; choose another",
                          show(search->schema->names[roles->prob]).text, search->schema->label);
    return true;
}

/* The meanings of the columns that have no role yet. */
static unsigned free_meanings(const struct role_search *search)
{
    unsigned meanings = 0;
    for (size_t column = 0; column < search->schema->width; column++)
        if (roles_leave(search->roles, column))
            meanings |= search->meaning_of(search->schema->names[column]);
    return meanings;
}

/* Finds the first three free columns with one of the meanings, and returns how many there are. */
static size_t find_candidates(const struct role_search *search, unsigned meanings, bool canonical,
                              size_t found[3])
{
    size_t count = 0;
    for (size_t column = 0; column < search->schema->width && count < 3; column++) {
        struct text name = search->schema->names[column];
        if (roles_leave(search->roles, column) && (!canonical || name_is_canonical(name)) &&
            (search->meaning_of(name) & meanings))
            found[count++] = column;
    }
    return count;
}

struct role {
    const char *noun, *option, *advice;
};

static const struct role START = {"start", "start", "choose with --start=COL"};
static const struct role END = {"end", "end", "choose with --end=COL"};
static const struct role PERIOD = {"period", "period", "choose with --period=COL"};
static const struct role INSTANT = {"instant", "at", "choose with --at=COL"};
static const struct role PROB = {"probability", "prob", "choose with --prob=COL"};
static const struct role LINEAGE = {"lineage", "id",
                                    "rename one, or make both facts with --id=none"};

/* Start Date and Start Time. Beside a bound that an option gave as one column, the user may mean
 * either. */
static bool pair_up(const struct role_search *search, const size_t found[2],
                    const struct role *role, size_t *column)
{
    const struct text *names = search->schema->names;
    size_t which = role == &END;
    const char *other = which == 0 ? search->options->end : search->options->start;
    size_t date = name_ends_in_date(names[found[0]]) ? 0 : 1;
    if ((role != &START && role != &END) || (other && search->roles->clocks[!which] == NO_COLUMN) ||
        search->meaning_of(names[found[0]]) != search->meaning_of(names[found[1]]) ||
        !name_ends_in_date(names[found[date]]) || !name_ends_in_time(names[found[!date]]))
        return false;
    *column = found[date];
    search->roles->clocks[which] = found[!date];
    return true;
}

static bool fail_rivals(const struct role_search *search, const size_t found[2],
                        const struct role *role)
{
    const struct schema *schema = search->schema;
    return fail(search->err,
                "%s:%" PRIu64
                ": both '%s' (column %zu) and '%s' (column %zu) could be the %s; %s%s",
                schema->label, search->line, show(schema->names[found[0]]).text, found[0] + 1,
                show(schema->names[found[1]]).text, found[1] + 1, role->noun, role->advice,
                for_one_input(search->options, role->option).text);
}

/* Gives a role that is still vacant to the column with one of the meanings, if there is one. */
static bool detect(const struct role_search *search, unsigned meanings, const struct role *role,
                   size_t *column)
{
    if (*column != NO_COLUMN)
        return true;
    size_t found[3];
    size_t count = find_candidates(search, meanings, true, found);
    if (count == 0)
        count = find_candidates(search, meanings, false, found);
    if (count == 1)
        *column = found[0];
    return count < 2 || (count == 2 && pair_up(search, found, role, column)) ||
           fail_rivals(search, found, role);
}

static bool detect_whole_interval(const struct role_search *search)
{
    struct roles *roles = search->roles;
    unsigned present = free_meanings(search);
    unsigned paired = present & name_partners(present);
    if (paired & NAME_TS)
        paired = NAME_TS | NAME_TE;
    if (paired)
        return detect(search, paired & NAMES_OF_STARTS, &START, &roles->first) &&
               detect(search, paired & NAMES_OF_ENDS, &END, &roles->second);
    if (present & NAME_PERIOD)
        roles->form = INTERVAL_PERIOD;
    return detect(search, NAME_PERIOD, &PERIOD, &roles->first);
}

/* One bound beside a known column: that column's partner, else ts or te, else any name for it. */
static bool detect_bound(const struct role_search *search, size_t known, unsigned meanings,
                         const struct role *role, size_t *column)
{
    unsigned meaning = known == NO_COLUMN ? 0 : search->meaning_of(search->schema->names[known]);
    return detect(search, meanings & name_partners(meaning), role, column) &&
           detect(search, meanings & (NAME_TS | NAME_TE), role, column) &&
           detect(search, meanings, role, column);
}

static bool detect_interval(const struct role_search *search)
{
    struct roles *roles = search->roles;
    bool needs_end = roles->form == INTERVAL_START_END && roles->second == NO_COLUMN;
    if (needs_end && roles->first == NO_COLUMN)
        return detect_whole_interval(search);
    if (needs_end)
        return detect_bound(search, roles->first, NAMES_OF_ENDS, &END, &roles->second);
    return detect_bound(search, roles->second, NAMES_OF_STARTS, &START, &roles->first);
}

/* Where nothing else is a start, `at` is one, or else an instant. */
static bool detect_at(const struct role_search *search)
{
    struct roles *roles = search->roles;
    if (roles->first != NO_COLUMN || (roles->form == INTERVAL_START_END && search->options->end))
        return true;
    if (!detect(search, NAME_AT, roles->form == INTERVAL_START_END ? &INSTANT : &START,
                &roles->first))
        return false;
    if (roles->first != NO_COLUMN && roles->form == INTERVAL_START_END)
        roles->form = INTERVAL_INSTANT;
    return true;
}

/* Under --until-next, `at` is as good as any name for a start but ts. It is better where it stands
 * as in our own output, and better than `from`, which in a log of changes is the old state. */
static bool weigh_at_against_start(const struct role_search *search)
{
    const struct schema *schema = search->schema;
    size_t *first = &search->roles->first;
    size_t rivals[4];
    if (!detect(search, NAME_TS, &START, first))
        return false;
    if (*first != NO_COLUMN || !(free_meanings(search) & NAME_AT))
        return true;
    if (!detect_at(search))
        return false;
    rivals[0] = *first;
    bool ours = *first + 2 == schema->width && text_equal(schema->names[*first + 1], TEXT("p"));
    return ours || !find_candidates(search, NAMES_OF_STARTS & ~NAME_FROM, false, rivals + 1) ||
           fail_rivals(search, rivals, &START);
}

static bool detect_times(const struct role_search *search)
{
    struct role_search loose = *search;
    loose.meaning_of = name_loose_meaning;
    return search->roles->form == INTERVAL_NONE ||
           ((!search->options->until_next || weigh_at_against_start(search)) &&
            detect_interval(search) && detect_interval(&loose) && detect_at(search));
}

bool roles_assign(struct roles *roles, const struct schema *schema,
                  const struct input_options *options, uint64_t line, struct error *err)
{
    const struct role_search search = {roles, schema, options, line, err, name_meaning};
    *roles = (struct roles){
        INTERVAL_START_END,     NO_COLUMN,   NO_COLUMN, NO_COLUMN, NO_COLUMN, NO_COLUMN,
        {NO_COLUMN, NO_COLUMN}, {NULL, NULL}};
    if (!choose_form(&search) || !take_all_given(&search) || !detect_times(&search))
        return false;
    if (!options->prob && !(detect(&search, NAME_P, &PROB, &roles->prob) &&
                            detect(&search, NAME_PROBABILITY, &PROB, &roles->prob)))
        return false;
    return options->id || (detect(&search, NAME_LINEAGE, &LINEAGE, &roles->lineage) &&
                           detect(&search, NAME_LAMBDA, &LINEAGE, &roles->lineage));
}
