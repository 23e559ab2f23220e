#include "shuffle/exchange.h"

#include "base/hash.h"

#include <errno.h>
#include <stdio.h>
#include <sys/stat.h>

enum { EXCHANGE_FORMAT = 1 }; /* a new one for any change to what the files hold */

struct signed_job {
    uint64_t signature, count;
};

static bool sign_input(const struct input *input, uint64_t *signature, struct error *err)
{
    const struct file_list *files = input_files(input);
    if (!files->regular)
        return fail_usage(err,
                          "%s: several tasks of a shuffle read each input, so it must be a file or "
                          "a folder; save it first",
                          files->label.text);
    struct buffer text = {0};
    input_explain(input, &text);
    for (size_t i = 0; i <= files->count; i++) {
        *signature = hash_mix(*signature ^ hash_padded(buffer_text(&text)));
        buffer_clear(&text);
        if (i < files->count)
            buffer_printf(&text, "%" PRIu64 " %" PRIu64 " %s", files->items[i].size,
                          files->items[i].changed, files->items[i].path);
    }
    bool signed_all = !text.failed;
    buffer_free(&text);
    return signed_all || fail_memory(err);
}

static bool sign(const struct plan *plan, uint64_t *signature, struct error *err)
{
    *signature = hash_mix(plan->job->shuffle.command + EXCHANGE_FORMAT);
    for (size_t side = 0; side < plan->sides; side++)
        if (!sign_input(plan->inputs[side], signature, err))
            return false;
    return true;
}

static bool read_plan(const struct sealed_name *name, struct signed_job *out, struct error *err)
{
    struct buffer bytes = {0};
    bool read = sealed_read_trailer(name, &bytes, err);
    struct text text = buffer_text(&bytes);
    TAKE_BYTES(&text, *out);
    buffer_free(&bytes);
    return read;
}

static bool join_exchange(struct exchange *exchange, const char *folder, struct signed_job own,
                          struct signed_job planned, struct error *err)
{
    *exchange = (struct exchange){folder, hash_mix(planned.signature + planned.count),
                                  (uint32_t)planned.count};
    if (own.signature != planned.signature)
        return fail(err,
                    "%s was planned for other inputs or options, or by another version; name a new "
                    "folder",
                    show(text_of(folder)).text);
    return own.count == 0 || own.count == planned.count ||
           fail(err, "%s was planned for %" PRIu64 " shards, not %" PRIu64 "; name a new folder",
                show(text_of(folder)).text, planned.count, own.count);
}

/* Only a file that is missing is written: one that cannot be read may be anybody's. */
static bool write_plan(const char *folder, const struct sealed_name *name, struct signed_job own,
                       struct error *err)
{
    if (mkdir(folder, 0777) != 0 && errno != EEXIST)
        return fail_errno(err, "%s: cannot make the folder", show(text_of(folder)).text);
    struct buffer bytes = {0};
    buffer_append(&bytes, BYTES_OF(own));
    bool there = stat(name->path, &(struct stat){0}) == 0 || sealed_write(name, &bytes, err);
    buffer_free(&bytes);
    return there;
}

bool exchange_open(struct exchange *exchange, const struct plan *plan, struct error *err)
{
    const struct shuffle_options *shuffle = &plan->job->shuffle;
    const char *folder = shuffle->folder;
    bool plans = shuffle->step == STEP_PLAN;
    struct signed_job own = {.count = plans ? shuffle->number : plan->job->shard.count};
    struct signed_job planned = {0};
    struct sealed_name name;
    return sign(plan, &own.signature, err) && sealed_name_make(&name, folder, "plan", 0, err) &&
           (!plans || write_plan(folder, &name, own, err)) && read_plan(&name, &planned, err) &&
           join_exchange(exchange, folder, own, planned, err);
}

bool exchange_name_share(const struct exchange *exchange, enum side side, uint32_t index,
                         bool mended, struct sealed_name *out, struct error *err)
{
    char name[32];
    (void)snprintf(name, sizeof name, "%s-%" PRIu32 ".%c", mended ? "mended" : "map", index + 1,
                   "rs"[side]);
    return sealed_name_make(out, exchange->folder, name, exchange->signature, err);
}
