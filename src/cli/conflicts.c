/* An option that could only be ignored is refused, since its user expects another result. */
#include "cli/conflicts.h"

#define BIT(id) ((uint64_t)1 << (id))
#define OF_A_JOIN (BIT(OPTION_USING) | BIT(OPTION_ON) | BIT(OPTION_JOIN) | BIT(OPTION_WINDOWS))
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
};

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
    if (!(BIT(argument->id) & (BIT(OPTION_OUTPUT) | BIT(OPTION_REJECTS) | BIT(OPTION_PROJECT))))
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
            !check_repeat(arguments, &arguments->items[i], err))
            return false;
    return true;
}
