/* Every row whose start can be read ends the one before it, whatever else becomes of it: the state
 * did change then. A row that its facts rule out needs its start only for that, so a bad start
 * makes it a bad row only if its group has a row that may be kept. It waits at the end of the
 * group, by when that is known. */
#include "load/until_next.h"

#include "load/bad_row.h"

enum standing {
    STANDING_ROW,
    STANDING_MARK,      /* it has been counted, and only ends the row before it */
    STANDING_BAD_START, /* and its facts rule it out */
    STANDING_NEEDLESS,  /* so do those of all its group */
};

static bool add_to_group(struct loader *loader, const struct csv_record *record,
                         const struct text *cells, const struct group_member *member)
{
    struct theta_row group;
    return theta_prepare(loader->group_key,
                         &(struct row_values){.cells = cells, .line = record->line}, &group,
                         &loader->err) &&
           groups_add(loader->groups, loader->bin, group.key, member, record,
                      member->standing == STANDING_MARK ? NULL : cells, &loader->err);
}

bool until_next_add(struct loader *loader, const struct csv_record *record,
                    const struct text *cells, struct group_member member)
{
    const struct input_layout *layout = loader->layout;
    struct input_row row = {.cells = cells};
    bool ruled_out = loader_rules_out(loader, record, row.cells);
    if (!decode_interval(layout, &row, &loader->err)) {
        member.interval = (struct interval){.ts = DECIMAL_INFINITY};
        member.standing = STANDING_BAD_START;
        return ruled_out && add_to_group(loader, record, row.cells, &member);
    }
    loader->result.time_kinds |= row.interval.kinds;
    loader->result.counts.filtered += ruled_out;
    bool good = ruled_out || decode_chance(layout, &row, &loader->err);
    member.interval = row.interval;
    member.standing = good && !ruled_out ? STANDING_ROW : STANDING_MARK;
    return add_to_group(loader, record, row.cells, &member) && good;
}

bool until_next_mark(struct loader *loader, const struct csv_record *record,
                     const struct text *cells, uint64_t number)
{
    struct input_row row = {.cells = cells};
    if (!decode_interval(loader->layout, &row, &loader->err))
        return true;
    loader->result.time_kinds |= row.interval.kinds;
    return add_to_group(loader, record, cells,
                        &(struct group_member){row.interval, number, .standing = STANDING_MARK});
}

static bool hold_row(struct loader *loader, const struct csv_record *record, uint64_t number)
{
    struct input_row row;
    return decode_cells(loader->layout, &loader->batch, record, &row, &loader->err) &&
           (skip_line_early(loader, record, &row) ||
            until_next_add(loader, record, row.cells, (struct group_member){.number = number}));
}

bool until_next_hold(struct loader *loader)
{
    for (size_t i = 0; i < loader->batch.count; i++) {
        const struct csv_record *record = &loader->batch.records[i];
        if (!hold_row(loader, record, loader_number(loader, i)) && !reject_line(loader, record))
            return false;
    }
    return true;
}

static void settle(void *context, struct group_member *member, const struct group_member *next)
{
    struct succession *succession = context;
    succession->wanted |= member->standing == STANDING_ROW;
    if (member->standing == STANDING_BAD_START && !succession->wanted)
        member->standing = STANDING_NEEDLESS;
    member->interval.te = next ? next->interval.ts : DECIMAL_INFINITY;
    succession->wanted &= next != NULL;
}

struct group_rule until_next_rule(struct succession *succession)
{
    return (struct group_rule){NULL, settle, succession};
}

static bool release_row(struct loader *loader, const struct csv_record *record,
                        const struct group_member *member)
{
    struct row_parts parts;
    parts.input = (struct input_row){.cells = loader->released.cells, .interval = member->interval};
    parts.number = member->number;
    parts.group_sum = member->sum;
    if (member->standing == STANDING_BAD_START) /* it fails again, and says why */
        return decode_interval(loader->layout, &parts.input, &loader->err);
    if (member->standing != STANDING_ROW) {
        loader->result.counts.filtered += member->standing == STANDING_NEEDLESS;
        return true;
    }
    if (member->interval.ts == member->interval.te) {
        loader->result.counts.superseded++;
        return true;
    }
    return decode_chance(loader->layout, &parts.input, &loader->err) &&
           load_decoded(loader, &parts, record->line);
}

bool until_next_release(struct loader *loader)
{
    const struct csv_batch cells = {.cells = loader->released.cells};
    struct group_member member;
    struct csv_record record;
    while (group_batch_next(&loader->released, &member, &record))
        if (!release_row(loader, &record, &member) && !reject_row(loader, &cells, &record))
            return false;
    return true;
}
