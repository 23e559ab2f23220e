/* From the list of arguments to a job: refuse conflicts, apply the options in written order, gather
 * the inputs, then ask the machine for whatever was left unsaid. */
#include "cli/command.h"

#include "cli/conflicts.h"
#include "cli/inputs.h"
#include "cli/machine.h"
#include "cli/same_file.h"
#include "cli/shuffle_options.h"
#include "cli/values.h"
#include "output/catalog.h"

#include <stdlib.h>

enum { MOST_THREADS = 1024, MOST_DIGITS = 17, MOST_CHOICES = 32 };

/* command->texts holds these lists, each with room for every argument. */
enum {
    LIST_USING,
    LIST_ON,
    LIST_SUMS,
    LIST_OF_INPUTS,
    LISTS = LIST_OF_INPUTS + SCOPES * INPUT_LISTS
};

#define CHOICES(...) ((const char *const[]){__VA_ARGS__, NULL})

/* The first of an option's operations, which stand side by side, or NULL. */
static const struct operation *first_operation(enum option_id id)
{
    for (const struct operation *entry = operations; id != OPERAND && entry->option; entry++)
        if (strcmp(entry->option, option_entry(id)->name) == 0)
            return entry;
    return NULL;
}

static bool choose_operation(struct job *job, const struct argument *argument, struct error *err)
{
    const struct operation *first = first_operation(argument->id);
    if (!first)
        return true;
    if (first->matching == MATCH_PROJECTED)
        job->projected = argument->value;
    const char *option = first->option;
    const char *choices[MOST_CHOICES + 1] = {0};
    for (size_t i = 0; i < MOST_CHOICES && first[i].option && !strcmp(first[i].option, option); i++)
        choices[i] = first[i].choice;
    unsigned choice = 0;
    bool ok = !first->choice || value_choice(argument, choices, &choice, err);
    job->operation = first + choice;
    return ok;
}

static bool choose_format(struct job *job, const struct argument *argument, struct error *err)
{
    const char *choices[MOST_CHOICES + 1] = {0};
    for (size_t i = 0; i < MOST_CHOICES && formats[i]; i++)
        choices[i] = formats[i]->name;
    unsigned choice = 0;
    bool ok = value_choice(argument, choices, &choice, err);
    job->format = formats[choice];
    return ok;
}

/* Each list of choices is in the order of its enum. */
static bool apply_choice(struct command *command, const struct argument *argument,
                         struct error *err)
{
    struct job *job = &command->job;
    unsigned choice = 0;
    bool ok = true;
    switch (argument->id) {
    case OPTION_WINDOWS:
        return value_windows(argument, &job->wanted_kinds, err);
    case OPTION_FORMAT:
        return choose_format(job, argument, err);
    case OPTION_LINEAGE:
        ok = value_choice(argument, CHOICES("ascii", "unicode", "weighted", "none"), &choice, err);
        job->notation = NOTATION_ASCII + choice;
        break;
    case OPTION_SHARD_BY:
        ok = value_choice(argument, CHOICES("key", "row"), &choice, err);
        job->shard_by_key = choice == 0;
        job->shard_by_row = choice == 1;
        break;
    case OPTION_STATS:
        ok = !argument->value || value_choice(argument, CHOICES("text", "json"), &choice, err);
        command->stats = STATS_TEXT + choice;
        break;
    case OPTION_PROGRESS:
        choice = PROGRESS_ALWAYS;
        ok = !argument->value ||
             value_choice(argument, CHOICES("auto", "always", "never"), &choice, err);
        command->progress = PROGRESS_AUTO + choice;
        break;
    default:
        break;
    }
    return ok;
}

static bool apply_number(struct job *job, const struct argument *argument, struct error *err)
{
    unsigned digits = 0;
    switch (argument->id) {
    case OPTION_MIN_P:
        return value_probability(argument, &job->min_p, err);
    case OPTION_APPROX:
        return value_probability(argument, &job->epsilon, err) &&
               ((job->epsilon > 0 && job->epsilon < 1) ||
                value_refuse(argument, "above 0 and below 1", "give an error such as 0.01", err));
    case OPTION_PRECISION:
        if (!value_count(argument, MOST_DIGITS, &digits, err))
            return false;
        job->precision = (int)digits;
        return true;
    case OPTION_BUFFER_SIZE:
        return value_size(argument, &job->memory, err);
    case OPTION_PARALLEL:
        return value_count(argument, MOST_THREADS, &job->threads, err);
    case OPTION_AT_LEAST:
        return value_count(argument, INT32_MAX, &job->summary.at_least, err);
    case OPTION_SHARD:
        return value_shard(argument, &job->shard, err);
    default:
        return true;
    }
}

/* An empty value mostly comes from a shell variable that was never set. */
static bool check_not_empty(const struct argument *argument, struct error *err)
{
    enum option_id id = argument->id;
    const struct operation *operation = first_operation(id);
    if (!argument->value || argument->value[0] || id == OPTION_NULL || id == OPTION_UNTIL_NEXT ||
        id == OPTION_EXCLUSIVE || (operation && operation->matching == MATCH_PROJECTED))
        return true;
    if (id == OPERAND)
        return fail_usage(err, "an input's name is empty; name a file, or '-' for standard input");
    struct spelling name = argument_name(argument);
    return fail_usage(err, "%s has an empty value; write %s%s", name.text, name.text,
                      option_entry(id)->value);
}

static struct text_list list_values(const struct arguments *arguments, enum option_id id,
                                    struct text *items)
{
    size_t count = 0;
    for (size_t i = 0; i < arguments->count; i++)
        if (arguments->items[i].id == id)
            items[count++] = text_of(arguments->items[i].value);
    return (struct text_list){items, count};
}

static bool check_sharding(const struct job *job, struct error *err)
{
    if (job->shard_by_row && job->operation->matching != MATCH_CONDITION)
        return fail_usage(err,
                          "--shard-by=row does not go with --%s, which needs equal facts in one "
                          "shard; use --shard-by=key",
                          job->operation->option);
    return true;
}

static bool check_whole(const struct job *job, struct error *err)
{
    return !job->whole || !(job->operation->roles & ROLE(FACT_OF_S)) ||
           fail_usage(err, "--whole keeps or drops the rows of R, and so needs -j semi or -j anti");
}

/* The options that are only passed on. */
static void copy_values(struct job *job, const struct arguments *arguments)
{
    job->output = arguments_value(arguments, OPTION_OUTPUT, SCOPE_BOTH);
    job->rejects = arguments_value(arguments, OPTION_REJECTS, SCOPE_BOTH);
    job->temporary_directory = arguments_value(arguments, OPTION_TEMPORARY_DIRECTORY, SCOPE_BOTH);
    job->no_key_warning = arguments_value(arguments, OPTION_NO_KEY_WARNING, SCOPE_BOTH);
    job->keep_zero = arguments_value(arguments, OPTION_KEEP_ZERO, SCOPE_BOTH);
    job->whole = arguments_value(arguments, OPTION_WHOLE, SCOPE_BOTH);
    job->output_zone = arguments_value(arguments, OPTION_OUTPUT_TZ, SCOPE_BOTH);
    job->summary.gap = arguments_value(arguments, OPTION_MERGE, SCOPE_BOTH);
    job->summary.count = arguments_value(arguments, OPTION_COUNT, SCOPE_BOTH);
    job->summary.total_unit = arguments_value(arguments, OPTION_TOTAL, SCOPE_BOTH);
    job->summary.every = arguments_value(arguments, OPTION_EVERY, SCOPE_BOTH);
    job->explain = arguments_value(arguments, OPTION_EXPLAIN, SCOPE_BOTH);
}

static void fill_defaults(struct job *job)
{
    if (!job->memory)
        job->memory = machine_default_buffer_size("");
    if (!job->threads)
        job->threads = machine_default_threads("");
    if (!job->temporary_directory) {
        const char *folder = getenv("TMPDIR");
        job->temporary_directory = folder && folder[0] ? folder : "/tmp";
    }
}

static bool make_job(struct command *command, const struct arguments *arguments, struct error *err)
{
    size_t count = arguments->count;
    if (!conflicts_among_options(arguments, err))
        return false;
    for (size_t i = 0; i < count; i++)
        if (!check_not_empty(&arguments->items[i], err) ||
            !choose_operation(&command->job, &arguments->items[i], err) ||
            !apply_choice(command, &arguments->items[i], err) ||
            !apply_number(&command->job, &arguments->items[i], err))
            return false;
    command->texts = calloc(LISTS * count + 1, sizeof *command->texts);
    command->inputs = calloc(count + 1, sizeof *command->inputs);
    if (!command->texts || !command->inputs)
        return fail_memory(err);
    struct job *job = &command->job;
    job->using = list_values(arguments, OPTION_USING, command->texts + LIST_USING * count);
    job->on = list_values(arguments, OPTION_ON, command->texts + LIST_ON * count);
    job->summary.sums = list_values(arguments, OPTION_SUM, command->texts + LIST_SUMS * count);
    copy_values(job, arguments);
    fill_defaults(job);
    return check_sharding(job, err) && shuffle_options_read(job, arguments, err) &&
           check_whole(job, err) &&
           inputs_gather(job, command->inputs, arguments, command->texts + LIST_OF_INPUTS * count,
                         err) &&
           refuse_same_files(job, err);
}

bool command_parse(struct command *command, int argc, char **argv, struct error *err)
{
    *command = (struct command){
        .job = {.operation = operations, .wanted_kinds = ALL_WINDOWS, .precision = CHANCE_DIGITS},
        .stats = STATS_NONE,
    };
    struct arguments arguments;
    bool ok = arguments_read(&arguments, argc, argv, err);
    if (ok && arguments_last(&arguments, OPTION_HELP, SCOPE_BOTH))
        command->action = ACTION_HELP;
    else if (ok && arguments_last(&arguments, OPTION_VERSION, SCOPE_BOTH))
        command->action = ACTION_VERSION;
    else if (ok)
        ok = make_job(command, &arguments, err);
    free(arguments.items);
    return ok;
}

void command_free(struct command *command)
{
    if (!command)
        return;
    free(command->inputs);
    free(command->texts);
}
