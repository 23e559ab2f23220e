#include "cli/shuffle_options.h"

#include "cli/values.h"
#include "cli/version.h"

/* The files of a shuffle grow with the square of this, to 100 GiB. */
enum { MOST_SHUFFLED_SHARDS = 50000 };

static bool read_step(const struct argument *argument, struct shuffle_options *out,
                      struct error *err)
{
    struct text value = text_of(argument->value);
    if (text_equal(value, TEXT("audit"))) {
        out->step = STEP_AUDIT;
        return true;
    }
    if (drop_prefix(&value, TEXT("plan:")))
        out->step = STEP_PLAN;
    else if (drop_prefix(&value, TEXT("map:")))
        out->step = STEP_MAP;
    else
        return value_refuse(argument, "a step", "write plan:N, map:I or audit", err);
    return value_count(&(struct argument){argument->id, argument->scope, value.ptr},
                       MOST_SHUFFLED_SHARDS, &out->number, err);
}

static bool may_differ_among_steps(enum option_id id)
{
    return id == OPTION_BUFFER_SIZE || id == OPTION_TEMPORARY_DIRECTORY || id == OPTION_PARALLEL ||
           id == OPTION_STATS || id == OPTION_PROGRESS || id == OPTION_OUTPUT ||
           id == OPTION_SHARD || id == OPTION_SHUFFLE || id == OPTION_STEP;
}

static bool hash_command(const struct arguments *arguments, uint64_t *hash, struct error *err)
{
    struct buffer words = {0};
    buffer_printf(&words, "%s %zu", TPJOIN_VERSION, sizeof(size_t));
    for (size_t i = 0; i < arguments->count; i++) {
        const struct argument *argument = &arguments->items[i];
        if (!may_differ_among_steps(argument->id))
            buffer_printf(&words, "%c%d %d %s", '\0', argument->id, argument->scope,
                          argument->value ? argument->value : "");
    }
    *hash = hash_padded(buffer_text(&words));
    bool hashed = !words.failed;
    buffer_free(&words);
    return hashed || fail_memory(err);
}

bool shuffle_options_read(struct job *job, const struct arguments *arguments, struct error *err)
{
    struct shuffle_options *shuffle = &job->shuffle;
    const struct argument *step = arguments_last(arguments, OPTION_STEP, SCOPE_BOTH);
    shuffle->folder = arguments_value(arguments, OPTION_SHUFFLE, SCOPE_BOTH);
    if (!shuffle->folder)
        return true;
    if (!step && job->shard.count == 0)
        return fail_usage(err, "--shuffle needs --step or --shard; start with --step=plan:N");
    return (!step || read_step(step, shuffle, err)) &&
           hash_command(arguments, &shuffle->command, err);
}
