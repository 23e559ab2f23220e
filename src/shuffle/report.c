#include "shuffle/report.h"

#include "theta/filter.h"
#include "theta/profile.h"

/* One past the last file that the share may have a part of. */
static size_t end_of_files(const struct share *share, const struct stated_rows *stated)
{
    return smaller(share->end.file + 1, stated->count);
}

void report_write(const struct map_report *report, const struct stated_rows *stated,
                  const struct plan *plan, enum side side, struct buffer *out)
{
    struct filter *filter = input_layout(plan->inputs[side])->filter;
    buffer_append(out, BYTES_OF(*report));
    for (size_t i = report->share.start.cut.file; i < end_of_files(&report->share, stated); i++)
        buffer_append(out, BYTES_OF(stated->files[i]));
    profile_save(theta_profile(plan->theta), side, out);
    if (filter)
        profile_save(filter_profile(filter), side, out);
}

bool report_read(struct saved_report *saved, const struct exchange *exchange,
                 const struct sealed_name *name, struct error *err)
{
    size_t partitions = exchange->count * sizeof(struct partition);
    if (!sealed_read_trailer(name, &saved->trailer, err))
        return false;
    if (saved->trailer.len < partitions + sizeof saved->report)
        return fail_damaged(show(text_of(name->path)).text, err);
    saved->rest = buffer_text(&saved->trailer);
    drop_bytes(&saved->rest, partitions);
    TAKE_BYTES(&saved->rest, saved->report);
    return true;
}

struct partition report_partition(const struct saved_report *saved, uint32_t shard)
{
    struct partition partition;
    memcpy(&partition, saved->trailer.data + shard * sizeof partition, sizeof partition);
    return partition;
}

void report_merge(const struct saved_report *saved, uint64_t first_line, const struct plan *plan,
                  enum side side, struct load_result *sum, struct stated_rows *stated)
{
    const struct map_report *report = &saved->report;
    struct filter *filter = input_layout(plan->inputs[side])->filter;
    struct text rest = saved->rest;
    struct load_result result = report->result;
    load_result_settle(&result, first_line);
    load_result_add(sum, &result);
    for (size_t i = report->share.start.cut.file; i < end_of_files(&report->share, stated); i++) {
        struct file_rows rows = {0};
        TAKE_BYTES(&rest, rows);
        rows.stating_line = settle_line(rows.stating_line, first_line);
        stated_rows_add(stated, i, rows);
    }
    profile_merge_saved(theta_profile(plan->theta), side, &rest, first_line);
    if (filter)
        profile_merge_saved(filter_profile(filter), side, &rest, first_line);
    input_warn_of(plan->inputs[side], &report->outcome, first_line);
}
