#include "load/loader.h"

#include "base/digits.h"
#include "base/hash.h"
#include "base/team.h"
#include "probability/lineage_reader.h"

#include <inttypes.h>

struct loading {
    const struct load *load;
    struct relay relay;
    pthread_mutex_t lock; /* of the input and all below */
    uint64_t tickets;
    size_t longest; /* record so far */
    bool ended;
    struct load_result *result;
};

/* One thread's. */
struct loader {
    struct loading *loading;
    const struct load *load;
    const struct input_layout *layout;
    unsigned thread;
    struct bin *bin;
    struct theta_reader *theta;
    struct lineage_reader *lineage;
    struct buffer name; /* starts with the naming's prefix */
    struct csv_batch batch;
    uint64_t ticket, rows_before;
    struct buffer bad_rows;
    struct load_result result;
    struct error err;
};

/* The earlier of two lines, either of which may be 0 for none. */
static uint64_t first_line(uint64_t a, uint64_t b)
{
    return a == 0 || (b != 0 && b < a) ? b : a;
}

static bool in_shard(const struct load *load, const struct row_parts *parts)
{
    /* A NULL key matches nothing, so such rows need not stay together. */
    if (load->by_key.count > 1)
        return shard_has(load->by_key,
                         parts->theta.null_key ? parts->number : hash_padded(parts->theta.key));
    return shard_has(load->by_row, parts->number);
}

/* Looks among a lineage's variables for names that may stand for two rows. */
static bool check_names(struct loader *loader, const struct lineage *lineage, uint64_t line)
{
    const struct naming *rival = loader->load->rival;
    for (size_t i = 0; i < lineage->variable_count; i++) {
        struct text name = lineage->variables[i].name;
        size_t letterless = letterless_name_length(name);
        if (letterless > 0 && letterless < 64)
            loader->result.letterless |= (uint64_t)1 << letterless;
        if (!rival || !naming_could_give(rival, name))
            continue;
        if (rival->made_up)
            return fail_system(&loader->err,
                               "%s:%" PRIu64 ": the variable %s could also be a row of the other "
                               "input; give that a --name of its own with --%c-name=NAME",
                               loader->layout->schema.label, line, show(name).text,
                               "rs"[other_side(loader->load->side)]);
        loader->result.rival_line = first_line(loader->result.rival_line, line);
    }
    return true;
}

static bool find_lineage(struct loader *loader, struct row_parts *parts, uint64_t line)
{
    const struct input_layout *layout = loader->layout;
    const struct input_row *row = &parts->input;
    struct row_chance chance = {row->chance, row->chance_text, row->chance_mark};
    if (layout->lineage_column != NO_COLUMN)
        return lineage_read(loader->lineage, row->cells[layout->lineage_column], &chance,
                            &parts->lineage, &loader->err) &&
               check_names(loader, &parts->lineage, line);

    bool by_id = layout->id_column != NO_COLUMN;
    struct text id = by_id ? row->cells[layout->id_column] : TEXT("");
    if (by_id && text_is_null(id, layout->schema.nulls))
        return fail(&loader->err, "the id '%s' is NULL; fill it in, or do without --id",
                    show(id).text);
    buffer_truncate(&loader->name, loader->load->naming->prefix.len);
    char *out = buffer_reserve(&loader->name, id.len + DECIMAL_TEXT_MAX);
    if (!out)
        return fail_memory(&loader->err);
    buffer_end_at(&loader->name, by_id ? put_padded(out, id) : put_unsigned(out, parts->number));
    return lineage_name(loader->lineage, buffer_text(&loader->name), &chance, &parts->lineage,
                        &loader->err);
}

static bool load_row(struct loader *loader, const struct csv_record *record, uint64_t number)
{
    const struct load *load = loader->load;
    struct load_result *result = &loader->result;
    struct row_parts parts;
    parts.number = number;
    if (!input_decode(load->input, &loader->batch, record, &parts.input, &loader->err) ||
        !find_lineage(loader, &parts, record->line) ||
        !theta_prepare(loader->theta,
                       &(struct row_values){parts.input.cells, record->line,
                                            parts.input.interval.ts, parts.input.interval.te,
                                            parts.lineage.chance},
                       &parts.theta, &loader->err))
        return false;
    if (load->number_by_line)
        parts.number = record->line;
    if (load->observer.observe &&
        !load->observer.observe(load->observer.context, loader->thread, &parts, &loader->err))
        return false;

    result->time_kinds |= parts.input.interval.kinds;
    if (parts.input.interval.ts == parts.input.interval.te) {
        if (result->counts.empty++ == 0)
            result->empty_line = record->line;
        return true;
    }
    if (parts.lineage.chance.p == 0) {
        result->counts.impossible++;
        return true;
    }
    range_include(&result->range, parts.input.interval.ts, parts.input.interval.te);
    if ((parts.theta.null_key && load->drop_null_keys) || !in_shard(load, &parts))
        return true;
    result->has_certain |= parts.lineage.chance.q == 0;
    return pack_row(&load->packing, &parts, loader->bin, &loader->err);
}

static bool twin_rejects_too(const struct loader *loader, const struct csv_record *record)
{
    const struct input *twin = loader->load->twin;
    struct input_row row;
    struct error err;
    return twin && input_layout(twin)->dialect.delimiter == loader->layout->dialect.delimiter &&
           !input_decode(twin, &loader->batch, record, &row, &err);
}

static uint64_t add_capped(uint64_t a, uint64_t b)
{
    return a + smaller(b, UINT64_MAX - a);
}

static bool skip_other_line(struct loader *loader, const struct csv_record *record)
{
    uint64_t stated = 0;
    enum line_kind kind = line_kind_of(loader->layout, &loader->batch, record, &stated);
    if (kind == LINE_COUNT) {
        loader->result.stated_rows = add_capped(loader->result.stated_rows, stated);
        loader->result.stating_line = record->line;
    }
    loader->result.other_lines += kind != LINE_ROW;
    return kind != LINE_ROW;
}

/* After load_row has failed: skips the line, sets the row aside, or makes the error final. */
static bool reject(struct loader *loader, const struct csv_record *record)
{
    const char *label = loader->layout->schema.label;
    if (loader->err.kind != ERROR_INPUT)
        return false;
    if (skip_other_line(loader, record))
        return true;
    if (!loader->load->bad_rows.describe) {
        error_prefix(&loader->err, "%s:%" PRIu64 ": ", label, record->line);
        return fail(&loader->err, "%s (--rejects=FILE sets bad rows aside)", loader->err.message);
    }
    loader->result.counts.rejected++;
    if (twin_rejects_too(loader, record))
        loader->result.repeated++;
    else
        loader->load->bad_rows.describe(&loader->bad_rows, label, record, loader->err.message);
    return !loader->bad_rows.failed || fail_memory(&loader->err);
}

static bool load_batch(struct loader *loader)
{
    for (size_t i = 0; i < loader->batch.count; i++) {
        const struct csv_record *record = &loader->batch.records[i];
        if (!load_row(loader, record, loader->rows_before + i + 1) && !reject(loader, record))
            return false;
    }
    return true;
}

static size_t longest_record(const struct csv_batch *batch, size_t longest)
{
    for (size_t i = 0; i < batch->count; i++)
        longest = larger(batch->records[i].raw.len, longest);
    return longest;
}

enum turn { TURN_TAKEN, TURN_FAILED, TURN_DECLINED };

/* Takes a ticket and, unless the thread has `failed` already, the batch that goes with it. A thread
 * for which long rows leave no memory takes neither. */
static enum turn take_batch(struct loader *loader, bool failed)
{
    struct loading *loading = loader->loading;
    const struct load *load = loader->load;
    pthread_mutex_lock(&loading->lock);
    if (!failed &&
        loader->thread >= threads_for_rows(loading->longest, load->scratch, load->threads)) {
        pthread_mutex_unlock(&loading->lock);
        return TURN_DECLINED;
    }
    loader->ticket = loading->tickets++;
    loader->batch.count = 0;
    if (!failed && !loading->ended && !relay_failed(&loading->relay)) {
        failed = !input_next(load->input, &loader->batch, &loader->err);
        loading->longest = longest_record(&loader->batch, loading->longest);
        progress_report(&load->progress, STAGE_READ,
                        load->bytes_before + source_consumed(input_source(load->input)),
                        load->bytes_total);
    }
    loading->ended |= failed || loader->batch.count == 0;
    loader->rows_before = loading->result->counts.rows;
    loading->result->counts.rows += loader->batch.count;
    pthread_mutex_unlock(&loading->lock);
    return failed ? TURN_FAILED : TURN_TAKEN;
}

static bool loader_open(struct loader *loader)
{
    const struct load *load = loader->load;
    buffer_append(&loader->name, buffer_text(&load->naming->prefix));
    if (loader->name.failed)
        return fail_memory(&loader->err);
    loader->theta = theta_reader_new(load->theta, load->side, &loader->err);
    if (loader->theta)
        loader->lineage = lineage_reader_new(load->notation, load->epsilon, &loader->err);
    return loader->lineage != NULL;
}

static void add_result(struct load_result *sum, const struct load_result *part)
{
    sum->empty_line = first_line(sum->empty_line, part->empty_line);
    sum->rival_line = first_line(sum->rival_line, part->rival_line);
    sum->letterless |= part->letterless;
    sum->counts.rejected += part->counts.rejected;
    sum->counts.empty += part->counts.empty;
    sum->counts.impossible += part->counts.impossible;
    sum->repeated += part->repeated;
    sum->time_kinds |= part->time_kinds;
    sum->has_certain |= part->has_certain;
    range_include(&sum->range, part->range.first, part->range.last);
    sum->other_lines += part->other_lines;
    sum->stated_rows = add_capped(sum->stated_rows, part->stated_rows);
    sum->stating_line = larger(sum->stating_line, part->stating_line);
}

static void loader_close(struct loader *loader)
{
    pthread_mutex_lock(&loader->loading->lock);
    add_result(loader->loading->result, &loader->result);
    if (loader->theta)
        theta_reader_finish(loader->load->theta, loader->theta);
    pthread_mutex_unlock(&loader->loading->lock);
    lineage_reader_free(loader->lineage);
    buffer_free(&loader->name);
    buffer_free(&loader->bad_rows);
    csv_batch_free(&loader->batch);
}

static void load_batches(void *context, unsigned thread)
{
    struct loading *loading = context;
    struct loader loader = {.loading = loading,
                            .load = loading->load,
                            .layout = input_layout(loading->load->input),
                            .thread = thread,
                            .result.range = NO_TIMES,
                            .bin = sorter_bin(loading->load->sorter, thread)};
    for (bool ready = loader_open(&loader);; ready = bin_rest(loader.bin, &loader.err)) {
        enum turn turn = take_batch(&loader, !ready);
        if (turn == TURN_DECLINED)
            break;
        if (turn == TURN_FAILED || !load_batch(&loader)) {
            relay_fail(&loading->relay, loader.ticket, &loader.err);
            break;
        }
        relay_finish(&loading->relay, loader.ticket, &loader.bad_rows);
        if (loader.batch.count == 0)
            break;
    }
    loader_close(&loader);
}

/* A bad row may be a row or a piece of one, so it may have been counted or not. */
static bool check_stated_rows(const struct load *load, const struct load_result *result,
                              struct error *err)
{
    uint64_t rows = result->counts.rows;
    if (result->stating_line == 0 ||
        (result->stated_rows <= rows && result->stated_rows >= rows - result->counts.rejected))
        return true;
    return fail(err,
                "%s:%" PRIu64 ": the count says %" PRIu64 " row%s, but the table has %" PRIu64
                "; export it again, or remove this line if rows were added or left out on purpose",
                input_layout(load->input)->schema.label, result->stating_line, result->stated_rows,
                result->stated_rows == 1 ? "" : "s", rows);
}

bool load_input(const struct load *load, struct load_result *result, struct error *err)
{
    struct loading loading = {.load = load, .lock = PTHREAD_MUTEX_INITIALIZER, .result = result};
    *result = (struct load_result){.range = NO_TIMES};
    relay_init(&loading.relay, load->bad_rows.outlet, err);
    team_run(load->threads, load_batches, &loading);
    result->counts.rows -= result->other_lines;
    return relay_end(&loading.relay) && check_stated_rows(load, result, err);
}
