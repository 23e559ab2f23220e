/* An input's options are the common ones, overlaid with those for its side. So --r-NAME wins over
 * --NAME in any order, and also displaces a common option that excludes it: --r-period makes R
 * ignore --start and --end, and --s-duration makes S ignore --closed. Spellings of NULL add up, and
 * so do the conditions of --where. */
#include "cli/inputs.h"

#include "cli/values.h"

#include <stdio.h>

static void set_end(struct input_options *input, const struct argument *argument)
{
    input->end = argument->id == OPTION_END ? argument->value : NULL;
    input->duration = argument->id == OPTION_DURATION ? argument->value : NULL;
    input->until_next = argument->id == OPTION_UNTIL_NEXT ? argument->value : NULL;
}

/* --at stays beside --until-next, and is then the start. */
static void set_interval_part(struct input_options *input, const struct argument *argument)
{
    enum option_id id = argument->id;
    input->period = id == OPTION_PERIOD ? argument->value : NULL;
    input->always = id == OPTION_ALWAYS;
    if (id != OPTION_UNTIL_NEXT)
        input->at = id == OPTION_AT ? argument->value : NULL;
    if (id != OPTION_END && id != OPTION_DURATION && id != OPTION_UNTIL_NEXT)
        input->start = id == OPTION_START ? argument->value : NULL;
    if (id != OPTION_START && !(id == OPTION_AT && input->until_next))
        set_end(input, argument);
}

/* A common --closed passes over an input that has no ends. */
static void settle_interval_parts(struct input_options *input)
{
    if (input->always || input->at || input->until_next) {
        input->ends = ENDS_UNSAID;
        input->step = NULL;
    }
    if (input->at && input->until_next) {
        input->start = input->at;
        input->at = NULL;
    }
}

/* The options that are only passed on. */
static void copy_values(struct input_options *input, const struct arguments *arguments,
                        enum scope scope)
{
    input->prob = arguments_value(arguments, OPTION_PROB, scope);
    input->id = arguments_value(arguments, OPTION_ID, scope);
    input->exclusive = arguments_value(arguments, OPTION_EXCLUSIVE, scope);
    input->name = arguments_value(arguments, OPTION_NAME, scope);
    input->encoding = arguments_value(arguments, OPTION_ENCODING, scope);
    input->time_format = arguments_value(arguments, OPTION_TIME_FORMAT, scope);
    input->zone = arguments_value(arguments, OPTION_TZ, scope);
    input->no_header = arguments_value(arguments, OPTION_NO_HEADER, scope);
    input->keep_times = arguments_value(arguments, OPTION_KEEP_TIMES, scope);
    input->pad = arguments_value(arguments, OPTION_PAD, scope);
    input->during = arguments_value(arguments, OPTION_DURING, scope);
    input->no_trim = arguments_value(arguments, OPTION_NO_TRIM, scope);
}

/* An input's lists, writable. */
struct lists {
    struct text *nulls, *where;
};

/* Those that are checked, add up or displace others. */
static bool apply(struct input_options *input, struct lists lists, const struct argument *argument,
                  struct error *err)
{
    switch (argument->id) {
    case OPTION_START:
    case OPTION_END:
    case OPTION_PERIOD:
    case OPTION_DURATION:
    case OPTION_ALWAYS:
    case OPTION_AT:
    case OPTION_UNTIL_NEXT:
        set_interval_part(input, argument);
        return true;
    case OPTION_CLOSED:
    case OPTION_HALF_OPEN:
        input->ends = argument->id == OPTION_CLOSED ? ENDS_CLOSED : ENDS_HALF_OPEN;
        input->step = argument->value;
        return true;
    case OPTION_DELIMITER:
        return value_delimiter(argument, &input->delimiter, err);
    case OPTION_NULL:
        lists.nulls[input->nulls.count++] = text_of(argument->value);
        return true;
    case OPTION_WHERE:
        lists.where[input->where.count++] = text_of(argument->value);
        return true;
    default:
        return true;
    }
}

static bool apply_scope(struct input_options *input, struct lists lists,
                        const struct arguments *arguments, enum scope scope, struct error *err)
{
    for (size_t i = 0; i < arguments->count; i++)
        if (arguments->items[i].scope == scope && !apply(input, lists, &arguments->items[i], err))
            return false;
    return true;
}

static const struct argument *first_of_scope(const struct arguments *arguments, enum scope scope)
{
    for (size_t i = 0; i < arguments->count; i++)
        if (arguments->items[i].scope == scope)
            return &arguments->items[i];
    return NULL;
}

/* The option in `--closed 1d`, whose value has become an operand, or NULL. */
static const struct argument *parted_from_value(const struct arguments *arguments)
{
    for (size_t i = 0; i + 1 < arguments->count; i++) {
        const struct argument *argument = &arguments->items[i];
        if (!argument->value && option_entry(argument->id)->value[0] == '[' &&
            argument[1].id == OPERAND && !strpbrk(argument[1].value, "./-"))
            return argument;
    }
    return NULL;
}

static bool check_count(const struct job *job, const struct arguments *arguments, struct error *err)
{
    size_t count = job->input_count;
    size_t wanted = job->operation->inputs;
    const char *option = job->operation->option;
    if (wanted == ANY_INPUTS)
        return count > 0 || fail_usage(err, "--%s needs a file; '-' is standard input", option);
    char need[64] = "two inputs are needed, R and S";
    if (wanted == 1)
        (void)snprintf(need, sizeof need, "--%s needs one input", option);
    if (count < wanted)
        return fail_usage(err, "%s, but %s given; '-' is standard input, and --help has examples",
                          need, count ? "one is" : "none is");
    if (count == wanted)
        return true;
    const struct argument *parted = parted_from_value(arguments);
    if (parted)
        return fail_usage(err, "%s, but %zu are given; if '%s' belongs to %s, join them with '='",
                          need, count, show(text_of(parted[1].value)).text,
                          argument_name(parted).text);
    return fail_usage(err, "%s, but '%s' is one more; quote values that hold spaces", need,
                      show(text_of(job->inputs[wanted].path)).text);
}

static bool check_sides(size_t count, const struct arguments *arguments, struct error *err)
{
    const struct argument *of_s = first_of_scope(arguments, SCOPE_S);
    const struct argument *sided = of_s ? of_s : first_of_scope(arguments, SCOPE_R);
    if (count < SIDES && of_s)
        return fail_usage(err, "%s is for a second input, and there is none; write --%s",
                          argument_name(of_s).text, option_entry(of_s->id)->name);
    if (count > SIDES && sided)
        return fail_usage(err, "%s is for one of two inputs, but there are %zu; check them apart",
                          argument_name(sided).text, count);
    return true;
}

/* A file that is read twice in the same way must give the same warnings, word for word, so that
 * each is printed once. */
static bool has_two_sides(const struct job *job, const struct arguments *arguments)
{
    return job->input_count == SIDES &&
           (strcmp(job->inputs[SIDE_R].path, job->inputs[SIDE_S].path) != 0 ||
            first_of_scope(arguments, SCOPE_R) || first_of_scope(arguments, SCOPE_S));
}

/* A common --closed is about the ends of the input that has some. With durations alone it can only
 * be about those, and then each lasts a step longer. */
static void spare_durations(struct input_options inputs[SIDES], const struct arguments *arguments)
{
    for (enum side side = SIDE_R; side < SIDES; side++) {
        struct input_options *input = &inputs[side];
        if (input->duration && !inputs[other_side(side)].duration && input->ends == ENDS_CLOSED &&
            !arguments_last(arguments, OPTION_CLOSED, (enum scope)side)) {
            input->ends = ENDS_UNSAID;
            input->step = NULL;
        }
    }
}

static bool is_common(const struct arguments *arguments, enum option_id id, enum scope scope)
{
    return arguments_last(arguments, id, SCOPE_BOTH) && !arguments_last(arguments, id, scope);
}

static void note_shared(struct input_options *input, const struct arguments *arguments,
                        enum scope scope)
{
    input->shares_exclusive = is_common(arguments, OPTION_EXCLUSIVE, scope);
    input->shares_where = arguments_last(arguments, OPTION_WHERE, SCOPE_BOTH);
    input->shares_during =
        is_common(arguments, OPTION_DURING, scope) &&
        is_common(arguments, OPTION_DURING, (enum scope)other_side((enum side)scope));
    input->shares_form = is_common(arguments, OPTION_ALWAYS, scope) ||
                         is_common(arguments, OPTION_UNTIL_NEXT, scope);
}

bool inputs_gather(struct job *job, struct input_options *inputs, const struct arguments *arguments,
                   struct text *texts, struct error *err)
{
    job->inputs = inputs;
    job->input_count = 0;
    for (size_t i = 0; i < arguments->count; i++)
        if (arguments->items[i].id == OPERAND)
            inputs[job->input_count++].path = arguments->items[i].value;
    if (!check_count(job, arguments, err) || !check_sides(job->input_count, arguments, err))
        return false;

    bool two_sides = has_two_sides(job, arguments);
    for (size_t i = 0; i < job->input_count; i++) {
        struct input_options *input = &inputs[i];
        enum scope scope = i < SIDES ? (enum scope)i : SCOPE_BOTH;
        struct text *own = texts + (size_t)scope * INPUT_LISTS * arguments->count;
        struct lists lists = {own, own + arguments->count};
        input->nulls.items = lists.nulls;
        input->where.items = lists.where;
        input->run = (struct time_uses){job->on, job->summary.gap, job->summary.total_unit,
                                        job->summary.every, job->output_zone != NULL};
        input->option_prefix = scope_prefix(two_sides ? scope : SCOPE_BOTH);
        if (two_sides)
            note_shared(input, arguments, scope);
        copy_values(input, arguments, scope);
        if (!apply_scope(input, lists, arguments, SCOPE_BOTH, err) ||
            (scope != SCOPE_BOTH && !apply_scope(input, lists, arguments, scope, err)))
            return false;
        settle_interval_parts(input);
    }
    if (job->input_count == SIDES)
        spare_durations(inputs, arguments);
    return true;
}
