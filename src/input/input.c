/* Leads an input through the stages: bytes, records, rows. What then changes a row is in shape/. */
#include "input/input.h"

#include "base/shrink.h"
#include "base/team.h"
#include "input/reader.h"
#include "input/stem.h"
#include "sniff/earlier_result.h"
#include "sniff/folder.h"
#include "sniff/sniff.h"

#include <stdlib.h>

struct input {
    struct input_layout layout;
    struct shaping shaping;
    struct file_list files;
    struct reader reader;
    bool restricted, warned_of_quotes;
    struct buffer stem; /* the schema may point to it */
};

struct input *input_open(const struct input_options *options, const struct warnings *warnings,
                         struct error *err)
{
    struct input *input = allocate(sizeof *input, err);
    if (!input)
        return NULL;
    struct input_layout *layout = &input->layout;
    *layout = (struct input_layout){
        .schema.nulls = options->nulls, .options = options, .warnings = warnings};
    if (!file_list_make(&input->files, options->path, err) ||
        !stem_find(options->path, input->files.is_folder, &input->stem, &layout->odd_suffix, err) ||
        !reader_open(&input->reader, &input->files, layout, err)) {
        input_close(input);
        return NULL;
    }
    layout->schema.label = input->files.label.text;
    layout->schema.relation = options->name ? options->name : input->stem.data;
    return input;
}

void input_close(struct input *input)
{
    if (!input)
        return;
    reader_close(&input->reader);
    shaping_free(&input->shaping);
    layout_free(&input->layout);
    file_list_free(&input->files);
    buffer_free(&input->stem);
    free(input);
}

const struct file_list *input_files(const struct input *input)
{
    return &input->files;
}

uint64_t input_consumed(const struct input *input)
{
    return reader_consumed(&input->reader);
}

static bool sniff_input(void *context, unsigned side, struct error *err)
{
    struct input *input = ((struct input *const *)context)[side];
    return sniff(&input->layout, input->reader.file.source, err);
}

/* One after the other, so that their warnings keep an order. */
static bool sniff_folders(struct input *const *inputs, size_t count, struct error *err)
{
    for (size_t i = 0; i < count; i++) {
        struct input *input = inputs[i];
        if (input->files.is_folder && !sniff_folder(&input->layout, &input->files, input->reader.at,
                                                    &input->reader.of_sources, err))
            return false;
    }
    return true;
}

static struct text name_of(const struct input_layout *layout, size_t column)
{
    return column == NO_COLUMN ? TEXT("") : layout->names[column];
}

/* A column of dates beside one of times of day names no bound. */
static struct text name_of_bound(const struct input_layout *layout, size_t which)
{
    const struct roles *roles = &layout->roles;
    if (roles->form == INTERVAL_PERIOD || (which == 1 && roles->form != INTERVAL_START_END))
        return TEXT("");
    if (roles->clocks[which] != NO_COLUMN)
        return name_of(layout, roles->first == roles->second ? roles->clocks[which] : NO_COLUMN);
    return name_of(layout, which == 0 ? roles->first : roles->second);
}

/* What conditions and lengths need to know. */
static void describe_times(struct input_layout *layout)
{
    layout->timescale = interval_timescale(layout->intervals);
    layout->schema.timescale = &layout->timescale;
    layout->schema.start_name = name_of_bound(layout, 0);
    layout->schema.end_name = name_of_bound(layout, 1);
    layout->schema.chance_name = name_of(layout, layout->roles.prob);
}

/* An input without times counts as the other does, but on its own clock if it was given one. */
static void borrow_timescale(struct input_layout *layout, const struct input_layout *other)
{
    const struct zone *zone = layout->timescale.zone;
    if (layout->timescale.kinds != 0 || other->sample_kinds == 0)
        return;
    layout->timescale = other->timescale;
    if (zone)
        layout->timescale.zone = zone;
}

static bool shape_inputs(struct input *const *inputs, size_t count, struct error *err)
{
    for (size_t i = 0; i < count; i++)
        describe_times(&inputs[i]->layout);
    for (enum side side = SIDE_R; side < count; side++) {
        struct input *input = inputs[side];
        borrow_timescale(&input->layout, &inputs[count - 1 - side]->layout);
        if (!shaping_compile(&input->shaping, &input->layout, side, err))
            return false;
    }
    /* --during may have given S the only times. */
    borrow_timescale(&inputs[0]->layout, &inputs[count - 1]->layout);
    return true;
}

bool inputs_sniff(struct input *const *inputs, size_t count, unsigned threads,
                  struct run_evidence *run, struct error *err)
{
    enum { ONE_THREAD_SAMPLE = 32 << 10 }; /* is read in less time than a thread takes to start */
    *run = (struct run_evidence){.count = count, .threads = threads};
    for (size_t i = 0; i < count; i++) {
        struct input_layout *layout = run->layouts[i] = &inputs[i]->layout;
        if (!reader_sample_lead(&inputs[i]->reader, err))
            return false;
        if (layout->sample.len <= SHRUNK(ONE_THREAD_SAMPLE))
            run->threads = 1;
    }
    return team_run_pair(run->threads, (unsigned)count, sniff_input, (void *)inputs, err) &&
           sniff_folders(inputs, count, err) && rules_apply(WHEN_SAMPLED, run, err) &&
           shape_inputs(inputs, count, err);
}

bool input_sniff_alone(struct input *input, struct error *err)
{
    struct run_evidence run;
    return inputs_sniff(&input, 1, 1, &run, err) && rules_apply(WHEN_COMPILED, &run, err);
}

const struct input_layout *input_layout(const struct input *input)
{
    return &input->layout;
}

const struct shaping *input_shaping(const struct input *input)
{
    return &input->shaping;
}

void input_explain(const struct input *input, struct buffer *out)
{
    layout_explain(&input->layout, input->reader.file.source, out);
    shaping_explain(&input->shaping, &input->layout, out);
}

/* Only a result is likely enough to have a cell that holds rows for this to be worth a word. */
static void warn_of_quotes(const struct input *input, uint64_t line)
{
    if (line == 0 || !may_be_edited_result(&input->layout))
        return;
    warn(input->layout.warnings,
         PLACE ": the lines from a quote to its partner could be rows or one cell, and are "
               "read as %s; in CSV they would leave no doubt (-f csv)",
         PLACE_ARGS(&input->layout.schema, line),
         input->layout.result.likeness == SURELY_A_RESULT ? "one cell" : "rows");
}

bool input_take(struct input *input, struct csv_batch *batch, struct error *err)
{
    if (!reader_take(&input->reader, batch, err))
        return false;
    if (batch->count == 0 && !input->restricted)
        warn_of_quotes(input, input->reader.outcome.ambiguous_line);
    return true;
}

void input_restrict(struct input *input, const struct share *share)
{
    input->restricted = true;
    reader_restrict(&input->reader, share);
}

struct share_outcome input_outcome(struct input *input)
{
    return reader_outcome(&input->reader);
}

void input_warn_of(struct input *input, const struct share_outcome *outcome, uint64_t first_line)
{
    for (enum notice kind = 0; kind < NOTICES; kind++)
        notices_give(&input->reader.notices, kind, outcome->notices[kind].message);
    if (!input->warned_of_quotes)
        warn_of_quotes(input, settle_line(outcome->ambiguous_line, first_line));
    input->warned_of_quotes |= outcome->ambiguous_line != 0;
}

bool input_decode(const struct input *input, const struct csv_batch *batch,
                  const struct csv_record *record, struct input_row *row, struct error *err)
{
    return decode_row(&input->layout, batch, record, row, err);
}
