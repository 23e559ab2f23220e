/* Options come first, and a column that one of them takes is no candidate for another role. Each
 * role that is left goes to the best rank of names that the header has. Two columns of that rank
 * are an error, unless just one is spelled as our own output spells it: `p` beats `P`. */
#include "input/roles.h"

#include "input/names.h"

#include <inttypes.h>

struct casting {
    struct roles *roles;
    const struct schema *schema;
    const struct input_options *options;
    uint64_t line;
    struct error *err;
};

bool roles_leave(const struct roles *roles, size_t column)
{
    return column != roles->first && column != roles->second && column != roles->prob &&
           column != roles->lineage;
}

static bool is_none(const char *argument)
{
    return argument && strcmp(argument, "none") == 0;
}

static bool take_given(const struct casting *casting, const char *argument, const char *option,
                       size_t *column)
{
    return !argument ||
           schema_find(casting->schema, text_of(argument), option, column, casting->err);
}

static bool choose_form(const struct casting *casting)
{
    const struct input_options *options = casting->options;
    const char *label = casting->schema->label;
    if (options->period && (options->start || options->end || options->duration))
        return fail_usage(casting->err,
                          "%s: --period is the whole interval; leave out --start, --end and "
                          "--duration, or give each to one input with --r- or --s-",
                          label);
    if (options->duration && options->end)
        return fail_usage(casting->err,
                          "%s: --end and --duration both give the end; leave out one, or give "
                          "each to one input with --r- or --s-",
                          label);
    if (options->period)
        casting->roles->form = INTERVAL_PERIOD;
    else if (options->duration && interval_is_length(options->duration))
        casting->roles->form = INTERVAL_START_ONLY;
    else if (options->duration)
        casting->roles->form = INTERVAL_START_DURATION;
    return true;
}

static bool take_all_given(const struct casting *casting)
{
    const struct input_options *options = casting->options;
    struct roles *roles = casting->roles;
    const char *duration = roles->form == INTERVAL_START_DURATION ? options->duration : NULL;
    if (!take_given(casting, options->start, "--start", &roles->first) ||
        !take_given(casting, options->period, "--period", &roles->first) ||
        !take_given(casting, options->end, "--end", &roles->second) ||
        !take_given(casting, duration, "--duration", &roles->second) ||
        !take_given(casting, is_none(options->prob) ? NULL : options->prob, "--prob",
                    &roles->prob) ||
        !take_given(casting, is_none(options->id) ? NULL : options->id, "--id", &roles->id))
        return false;
    if (roles->prob != NO_COLUMN && (roles->prob == roles->first || roles->prob == roles->second))
        return fail_usage(casting->err,
                          "--prob: column '%s' of %s is given for the interval too; choose another",
                          show(casting->schema->names[roles->prob]).text, casting->schema->label);
    return true;
}

/* The meanings of the columns that have no role yet. */
static unsigned free_meanings(const struct casting *casting)
{
    unsigned meanings = 0;
    for (size_t column = 0; column < casting->schema->width; column++)
        if (roles_leave(casting->roles, column))
            meanings |= name_meaning(casting->schema->names[column]);
    return meanings;
}

/* Finds the first two free columns with one of the meanings, and returns how many there are. */
static size_t find_candidates(const struct casting *casting, unsigned meanings, bool canonical,
                              size_t found[2])
{
    size_t count = 0;
    for (size_t column = 0; column < casting->schema->width && count < 2; column++) {
        struct text name = casting->schema->names[column];
        if (roles_leave(casting->roles, column) && (!canonical || name_is_canonical(name)) &&
            (name_meaning(name) & meanings))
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
static const struct role PROB = {"probability", "prob", "choose with --prob=COL"};
static const struct role LINEAGE = {"lineage", "id",
                                    "rename one, or make both facts with --id=none"};

/* Gives a role that is still vacant to the column with one of the meanings, if there is one. */
static bool detect(const struct casting *casting, unsigned meanings, const struct role *role,
                   size_t *column)
{
    if (*column != NO_COLUMN)
        return true;
    size_t found[2];
    size_t count = find_candidates(casting, meanings, true, found);
    if (count == 0)
        count = find_candidates(casting, meanings, false, found);
    if (count == 1)
        *column = found[0];
    if (count < 2)
        return true;
    const struct schema *schema = casting->schema;
    return fail(casting->err,
                "%s:%" PRIu64
                ": both '%s' (column %zu) and '%s' (column %zu) could be the %s; %s%s",
                schema->label, casting->line, show(schema->names[found[0]]).text, found[0] + 1,
                show(schema->names[found[1]]).text, found[1] + 1, role->noun, role->advice,
                for_one_input(casting->options, role->option).text);
}

static bool detect_whole_interval(const struct casting *casting)
{
    struct roles *roles = casting->roles;
    unsigned present = free_meanings(casting);
    unsigned paired = present & name_partners(present);
    if (paired & NAME_TS)
        paired = NAME_TS | NAME_TE;
    if (paired)
        return detect(casting, paired & NAMES_OF_STARTS, &START, &roles->first) &&
               detect(casting, paired & NAMES_OF_ENDS, &END, &roles->second);
    if (present & NAME_PERIOD)
        roles->form = INTERVAL_PERIOD;
    return detect(casting, NAME_PERIOD, &PERIOD, &roles->first);
}

/* One bound beside a known column: that column's partner, else ts or te, else any name for it. */
static bool detect_bound(const struct casting *casting, size_t known, unsigned meanings,
                         const struct role *role, size_t *column)
{
    unsigned meaning = known == NO_COLUMN ? 0 : name_meaning(casting->schema->names[known]);
    return detect(casting, meanings & name_partners(meaning), role, column) &&
           detect(casting, meanings & (NAME_TS | NAME_TE), role, column) &&
           detect(casting, meanings, role, column);
}

static bool detect_interval(const struct casting *casting)
{
    struct roles *roles = casting->roles;
    bool needs_end = roles->form == INTERVAL_START_END && roles->second == NO_COLUMN;
    if (needs_end && roles->first == NO_COLUMN)
        return detect_whole_interval(casting);
    if (needs_end)
        return detect_bound(casting, roles->first, NAMES_OF_ENDS, &END, &roles->second);
    return detect_bound(casting, roles->second, NAMES_OF_STARTS, &START, &roles->first);
}

bool roles_assign(struct roles *roles, const struct schema *schema,
                  const struct input_options *options, uint64_t line, struct error *err)
{
    const struct casting casting = {roles, schema, options, line, err};
    *roles =
        (struct roles){INTERVAL_START_END, NO_COLUMN, NO_COLUMN, NO_COLUMN, NO_COLUMN, NO_COLUMN};
    if (!choose_form(&casting) || !take_all_given(&casting) || !detect_interval(&casting))
        return false;
    if (!options->prob && !(detect(&casting, NAME_P, &PROB, &roles->prob) &&
                            detect(&casting, NAME_PROBABILITY, &PROB, &roles->prob)))
        return false;
    return options->id || (detect(&casting, NAME_LINEAGE, &LINEAGE, &roles->lineage) &&
                           detect(&casting, NAME_LAMBDA, &LINEAGE, &roles->lineage));
}
