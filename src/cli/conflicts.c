/* An option that could only be ignored is refused, since its user expects another result. */
#include "cli/conflicts.h"

#define BIT(id) ((uint64_t)1 << (id))
#define OF_A_JOIN                                                                                  \
    (BIT(OPTION_USING) | BIT(OPTION_ON) | BIT(OPTION_JOIN) | BIT(OPTION_WINDOWS) |                 \
     BIT(OPTION_WHOLE))
#define OF_AN_END (BIT(OPTION_END) | BIT(OPTION_PERIOD) | BIT(OPTION_DURATION) | BIT(OPTION_CLOSED))
#define OF_A_SUMMARY                                                                               \
    (BIT(OPTION_MERGE) | BIT(OPTION_COUNT) | BIT(OPTION_SUM) | BIT(OPTION_AT_LEAST) |              \
     BIT(OPTION_TOTAL) | BIT(OPTION_EVERY))
_Static_assert(OPERAND < 64, "a set of options is one word");

static const struct exclusion {
    enum option_id option;
    uint64_t others;
    const char *because;
} exclusions[] = {
    {OPTION_CHECK, OF_A_JOIN | BIT(OPTION_SET) | BIT(OPTION_PROJECT) | BIT(OPTION_SHARD),
     "only examines whole files"},
    {OPTION_CHECK, BIT(OPTION_REJECTS), "lists the bad rows in its report"},
    {OPTION_CHECK, BIT(OPTION_FORMAT) | BIT(OPTION_MIN_P), "writes a report and no rows"},
    {OPTION_SET, OF_A_JOIN, "matches all facts by position"},
    {OPTION_PROJECT, OF_A_JOIN | BIT(OPTION_SET), "is a step of its own, which can read a pipe"},
    {OPTION_WINDOWS, BIT(OPTION_JOIN), "lists the windows that all joins are made of"},
    {OPTION_WINDOWS, BIT(OPTION_MIN_P), "has no p and drops no window"},
    {OPTION_CLOSED, BIT(OPTION_HALF_OPEN), "says that ends are inclusive"},
    {OPTION_PERIOD, BIT(OPTION_START) | BIT(OPTION_END) | BIT(OPTION_DURATION),
     "gives the whole interval"},
    {OPTION_DURATION, BIT(OPTION_END), "gives the end as start + length"},
    {OPTION_WINDOWS, BIT(OPTION_WHOLE), "lists the parts of rows"},
    {OPTION_CHECK, BIT(OPTION_OUTPUT_TZ), "writes a report and no rows"},
    {OPTION_ALWAYS, OF_AN_END | BIT(OPTION_START) | BIT(OPTION_AT) | BIT(OPTION_UNTIL_NEXT),
     "says that there are no times"},
    {OPTION_AT, OF_AN_END | BIT(OPTION_START), "says that each row is an instant"},
    {OPTION_UNTIL_NEXT, OF_AN_END, "ends each row where the next one starts"},
    {OPTION_SHUFFLE, BIT(OPTION_CHECK) | BIT(OPTION_REJECTS), "stops at the first bad row"},
    {OPTION_STEP, BIT(OPTION_SHARD) | BIT(OPTION_OUTPUT), "only prepares the shards"},
};

static const struct need {
    uint64_t options;
    enum option_id needed;
    const char *advice;
} needs[] = {
    {OF_A_SUMMARY, OPTION_PROJECT,
     "give the columns that make a group, or --project= for none; a join's result can come "
     "through a pipe"},
    {BIT(OPTION_EVERY), OPTION_TOTAL, "it gives the totals for each bucket of time"},
    {BIT(OPTION_STEP), OPTION_SHUFFLE, "name the folder in which the steps meet"},
};

static bool check_needs(const struct arguments *arguments, const struct argument *argument,
                        struct error *err)
{
    for (size_t i = 0; i < COUNT_OF(needs); i++)
        if (needs[i].options & BIT(argument->id) &&
            !arguments_last(arguments, needs[i].needed, SCOPE_BOTH))
            return fail_usage(err, "%s needs --%s; %s", argument_name(argument).text,
                              option_entry(needs[i].needed)->name, needs[i].advice);
    return true;
}

/* --r-NAME overrides a common option, so only options of one scope can exclude each other. */
static bool check_exclusions(const struct arguments *arguments, const struct argument *argument,
                             struct error *err)
{
    for (size_t i = 0; i < COUNT_OF(exclusions); i++) {
        if (!(exclusions[i].others & BIT(argument->id)))
            continue;
        const struct argument *rival =
            arguments_last(arguments, exclusions[i].option, argument->scope);
        if (rival)
            return fail_usage(err, "%s does not go with %s, which %s; leave one of them out",
                              argument_name(argument).text, argument_name(rival).text,
                              exclusions[i].because);
    }
    return true;
}

/* Elsewhere the last use wins, so that an alias can be overridden. */
static bool check_repeat(const struct arguments *arguments, const struct argument *argument,
                         struct error *err)
{
    if (!(BIT(argument->id) & (BIT(OPTION_OUTPUT) | BIT(OPTION_REJECTS) | BIT(OPTION_PROJECT) |
                               BIT(OPTION_UNTIL_NEXT) | BIT(OPTION_EXCLUSIVE))))
        return true;
    const struct argument *last = arguments_last(arguments, argument->id, argument->scope);
    if (strcmp(argument->value, last->value) == 0)
        return true;
    return fail_usage(err, "%s is given as both '%s' and '%s'; give it once",
                      argument_name(argument).text, show(text_of(argument->value)).text,
                      show(text_of(last->value)).text);
}

bool conflicts_among_options(const struct arguments *arguments, struct error *err)
{
    for (size_t i = 0; i < arguments->count; i++)
        if (!check_exclusions(arguments, &arguments->items[i], err) ||
            !check_needs(arguments, &arguments->items[i], err) ||
            !check_repeat(arguments, &arguments->items[i], err))
            return false;
    return true;
}
