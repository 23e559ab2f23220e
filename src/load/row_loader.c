#include "load/row_loader.h"

#include "base/digits.h"
#include "base/hash.h"
#include "load/bad_row.h"
#include "load/group_variable.h"
#include "probability/lineage_reader.h"

#include <math.h>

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
        const struct lineage_variable *variable = &lineage->variables[i];
        size_t letterless = letterless_name_length(variable->name);
        if (letterless > 0 && letterless < 64)
            loader->result.letterless |= (uint64_t)1 << letterless;
        if (!rival || !naming_could_give(rival, variable))
            continue;
        if (rival->made_up)
            return fail_table(&loader->err,
                              PLACE ": the variable %s could also be a row of the other "
                                    "input; give that a --name of its own with --%c-name=NAME",
                              PLACE_ARGS(&loader->layout->schema, line),
                              show_variable(variable).text, "rs"[other_side(loader->load->side)]);
        loader->result.rival_line = first_line(loader->result.rival_line, line);
    }
    return true;
}

/* The name of a row that has no lineage of its own ends in its id, or else in its number. */
static void spell_name(struct loader *loader, struct text id, uint64_t number)
{
    buffer_truncate(&loader->name, loader->load->naming->prefix.len);
    char *out = buffer_reserve(&loader->name, id.len + DECIMAL_TEXT_MAX);
    if (out)
        buffer_end_at(&loader->name, id.len ? put_padded(out, id) : put_unsigned(out, number));
    loader->spelled = id.len ? 0 : number;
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
    if (loader->load->naming->by_group)
        return find_alternative(loader, parts, chance);

    bool by_id = layout->id_column != NO_COLUMN;
    struct text id = by_id ? row->cells[layout->id_column] : TEXT("");
    if (by_id && text_is_null(id, layout->schema.nulls))
        return fail(&loader->err, "the id '%s' is NULL; fill it in, or do without --id",
                    show(id).text);
    if (by_id || loader->spelled != parts->number)
        spell_name(loader, id, parts->number);
    if (loader->name.failed)
        return fail_memory(&loader->err);
    return lineage_name(loader->lineage, buffer_text(&loader->name), &chance, &parts->lineage,
                        &loader->err);
}

static double without_noise(double x)
{
    double shorter = rint(x * 1e13) / 1e13;
    return fabs(shorter - x) <= 1e-14 * x ? shorter : x;
}

/* Weights give p anew, with rounding errors that would put 0.1 × 0.7 below 0.07. */
static struct chance chance_to_compare(struct chance written, struct chance exact)
{
    bool alike = fabs(written.p - exact.p) <= 1e-9 * exact.p && (written.q == 0) == (exact.q == 0);
    return alike ? written : (struct chance){without_noise(exact.p), without_noise(exact.q)};
}

static struct row_values values_of(const struct row_parts *parts, uint64_t line)
{
    const struct input_row *row = &parts->input;
    return (struct row_values){row->cells, line, row->interval.ts, row->interval.te,
                               parts->lineage.chance};
}

/* For a row that has its lineage and its final bounds. */
static bool store_row(struct loader *loader, struct row_parts *parts, uint64_t line)
{
    const struct load *load = loader->load;
    struct load_result *result = &loader->result;
    struct interval *interval = &parts->input.interval;
    struct row_values values = values_of(parts, line);
    if (!theta_prepare(loader->theta, &values, &parts->theta, &loader->err))
        return false;
    if (load->number_by_line)
        parts->number = line;
    if (load->observer.observe &&
        !load->observer.observe(load->observer.context, loader->thread, parts, &loader->err))
        return false;

    result->time_kinds |= interval->kinds;
    if (interval->ts == interval->te && !loader->layout->instants) {
        if (result->counts.empty++ == 0)
            result->empty_line = line;
        return true;
    }
    if (parts->lineage.chance.p == 0) {
        result->counts.impossible++;
        return true;
    }
    range_include(&result->range, interval->ts, interval->te);
    if (interval->te == DECIMAL_INFINITY || interval->ts == DECIMAL_MINUS_INFINITY)
        result->open_line = first_line(result->open_line, line);
    if ((parts->theta.null_key && load->drop_null_keys) || !in_shard(load, parts))
        return true;
    result->has_certain |= parts->lineage.chance.q == 0;
    if (interval->ts == interval->te) /* an instant holds until just after, as the join sees it */
        interval->te++;
    return pack_row(&load->packing, parts, loader->bin, &loader->err);
}

/* --where, --pad and --during. */
__attribute__((noinline)) static bool shape_row(struct loader *loader, struct row_parts *parts,
                                                uint64_t line, bool *kept)
{
    struct input_counts *counts = &loader->result.counts;
    loader->result.written_kinds |= parts->input.interval.kinds;
    if (loader->filter) {
        struct row_values values = values_of(parts, line);
        values.chance = chance_to_compare(parts->input.chance, values.chance);
        if (!filter_keeps(loader->filter, &values, kept, &loader->err))
            return false;
    }
    if (!*kept) {
        counts->filtered++;
        return true;
    }
    if (!shaping_move_bounds(input_shaping(loader->load->input), &parts->input.interval, kept,
                             &loader->err))
        return false;
    counts->cut_away += !*kept;
    return true;
}

bool load_decoded(struct loader *loader, struct row_parts *parts, uint64_t line)
{
    bool kept = true;
    return find_lineage(loader, parts, line) &&
           (!loader->layout->shaped || shape_row(loader, parts, line, &kept)) &&
           (!kept || store_row(loader, parts, line));
}

/* Its steps have other callers too, and would not be inlined unasked. */
__attribute__((flatten)) static bool
load_plain_row(struct loader *loader, const struct csv_record *record, uint64_t number)
{
    struct row_parts parts;
    parts.number = number;
    if (loader->spelled) /* well before its use, as fresh bytes are slow to read */
        spell_name(loader, TEXT(""), number);
    return input_decode(loader->load->input, &loader->batch, record, &parts.input, &loader->err) &&
           load_decoded(loader, &parts, record->line);
}

static bool load_row_to_shape(struct loader *loader, const struct csv_record *record,
                              uint64_t number)
{
    const struct input_layout *layout = loader->layout;
    struct row_parts parts;
    parts.number = number;
    if (!decode_cells(layout, &loader->batch, record, &parts.input, &loader->err))
        return false;
    if (skip_line_early(loader, record, &parts.input))
        return true;
    if (loader_rules_out(loader, record, parts.input.cells)) {
        loader->result.counts.filtered++;
        loader_drop(loader, record);
        return true;
    }
    return decode_interval(layout, &parts.input, &loader->err) &&
           decode_chance(layout, &parts.input, &loader->err) &&
           load_decoded(loader, &parts, record->line);
}

bool load_batch(struct loader *loader)
{
    bool shaped = loader->layout->shaped;
    for (size_t i = 0; i < loader->batch.count; i++) {
        const struct csv_record *record = &loader->batch.records[i];
        uint64_t number = loader_number(loader, i);
        bool loaded = shaped ? load_row_to_shape(loader, record, number)
                             : load_plain_row(loader, record, number);
        if (!loaded && !reject_line(loader, record))
            return false;
    }
    return true;
}
