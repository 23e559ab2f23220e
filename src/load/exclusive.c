/* Every row whose p can be read adds to the sum, whatever else becomes of it: it is one of the
 * alternatives all the same. A row that its facts rule out needs its p only for that, so a bad p
 * makes it a bad row only if its group has a row that may be kept. */
#include "load/exclusive.h"

#include "load/bad_row.h"
#include "load/group_variable.h"
#include "load/until_next.h"

enum alternative_standing {
    ALTERNATIVE_GOOD,
    ALTERNATIVE_REJECTED,
    ALTERNATIVE_RULED_OUT,
    ALTERNATIVE_BAD_CHANCE, /* and ruled out */
};

static bool hold_row(struct loader *loader, const struct csv_record *record, uint64_t number)
{
    const struct input_layout *layout = loader->layout;
    struct input_row row = {0};
    if (!decode_cells(layout, &loader->batch, record, &row, &loader->err))
        return reject_line(loader, record);
    if (skip_line_early(loader, record, &row))
        return true;
    bool ruled_out = loader_rules_out(loader, record, row.cells);
    bool weighed = decode_chance(layout, &row, &loader->err);
    struct group_member member = {.number = number, .sum = weighed ? mass_of(row.chance) : 0};
    if (ruled_out) {
        member.standing = weighed ? ALTERNATIVE_RULED_OUT : ALTERNATIVE_BAD_CHANCE;
    } else if (decode_interval(layout, &row, &loader->err) &&
               (weighed || decode_chance(layout, &row, &loader->err) /* to say why */)) {
        member.interval = row.interval;
    } else {
        if (skip_other_line(loader, record))
            return true;
        if (!reject_row(loader, &loader->batch, record))
            return false;
        member.standing = ALTERNATIVE_REJECTED;
    }
    return name_group(loader, row.cells) &&
           groups_add(loader->groups, loader->bin, buffer_text(&loader->name), &member, record,
                      row.cells, &loader->err);
}

bool exclusive_hold(struct loader *loader)
{
    for (size_t i = 0; i < loader->batch.count; i++)
        if (!hold_row(loader, &loader->batch.records[i], loader_number(loader, i)))
            return false;
    return true;
}

static void survey_member(void *context, const struct group_member *member)
{
    struct group_survey *survey = context;
    struct heavy_row *heaviest = survey->heaviest;
    struct heavy_row row = {member->sum, member->line};
    survey->sum += row.own;
    survey->wanted |= member->standing < ALTERNATIVE_RULED_OUT;
    if (row.own > heaviest[1].own)
        heaviest[1] = row.own > heaviest[0].own ? heaviest[0] : row;
    if (row.own > heaviest[0].own)
        heaviest[0] = row;
}

/* The earlier of the two heaviest rows tells of a sum that is too large. */
static void settle(void *context, struct group_member *member, const struct group_member *next)
{
    struct group_survey *survey = context;
    uint64_t lines[] = {survey->heaviest[0].line, survey->heaviest[1].line};
    member->sum = survey->sum;
    if (survey->sum > MASS_MAX && member->line == first_line(lines[0], lines[1]))
        member->other_line = larger(lines[0], lines[1]);
    if (member->standing == ALTERNATIVE_BAD_CHANCE && !survey->wanted)
        member->standing = ALTERNATIVE_RULED_OUT;
    if (!next)
        *survey = (struct group_survey){0};
}

struct group_rule exclusive_rule(struct group_survey *survey)
{
    return (struct group_rule){survey_member, settle, survey};
}

static bool report_overfull(struct loader *loader, const struct group_member *member)
{
    const struct input_layout *layout = loader->layout;
    if (!name_group(loader, loader->released.cells))
        return false;
    error_set(&loader->err, ERROR_INPUT,
              PLACE ": this row and that on %s are in the group '%s', whose p add up to %.12g, but "
                    "at most one of its rows can be "
                    "true; %s",
              PLACE_ARGS(&layout->schema, member->line),
              show_line(layout->schema.folder, member->other_line).text,
              show(buffer_text(&loader->name)).text, mass_value(member->sum),
              layout->roles.prob == NO_COLUMN
                  ? "name the column of their probabilities with --prob"
                  : "add to --exclusive the columns that tell such items apart, as a time may, or "
                    "leave it out if the rows can be true together");
    if (!loader->load->bad_rows.lists_groups)
        return false;
    loader->result.overfull_groups++;
    buffer_printf(&loader->bad_rows, "%s\n", loader->err.message);
    return !loader->bad_rows.failed || fail_memory(&loader->err);
}

/* Fails for a bad row. */
static bool pass_on(struct loader *loader, const struct csv_record *record,
                    const struct group_member *member)
{
    struct row_parts parts;
    parts.input = (struct input_row){.cells = loader->released.cells, .interval = member->interval};
    parts.number = member->number;
    parts.group_sum = member->sum;
    if (loader->group_key)
        return until_next_add(loader, record, parts.input.cells, *member);
    if (member->standing == ALTERNATIVE_RULED_OUT) {
        loader->result.counts.filtered++;
        return true;
    }
    return decode_chance(loader->layout, &parts.input, &loader->err) &&
           load_decoded(loader, &parts, record->line);
}

static bool release_row(struct loader *loader, const struct csv_record *record,
                        const struct group_member *member)
{
    const struct csv_batch batch = {.cells = loader->released.cells};
    if (member->standing == ALTERNATIVE_GOOD || member->standing == ALTERNATIVE_RULED_OUT)
        return pass_on(loader, record, member) || reject_row(loader, &batch, record);
    if (member->standing == ALTERNATIVE_BAD_CHANCE && /* it fails again, and says why */
        !decode_chance(loader->layout, &(struct input_row){.cells = batch.cells}, &loader->err) &&
        !reject_row(loader, &batch, record))
        return false;
    return !loader->group_key || until_next_mark(loader, record, batch.cells, member->number);
}

bool exclusive_release(struct loader *loader)
{
    struct group_member member;
    struct csv_record record;
    while (group_batch_next(&loader->released, &member, &record))
        if ((member.other_line && !loader->load->partial_groups &&
             !report_overfull(loader, &member)) ||
            !release_row(loader, &record, &member))
            return false;
    return true;
}
