#include "load/load_result.h"

#include "base/file_list.h"

void load_result_add(struct load_result *sum, const struct load_result *part)
{
    sum->empty_line = first_line(sum->empty_line, part->empty_line);
    sum->open_line = first_line(sum->open_line, part->open_line);
    sum->rival_line = first_line(sum->rival_line, part->rival_line);
    sum->letterless |= part->letterless;
    input_counts_add(&sum->counts, &part->counts);
    sum->overfull_groups += part->overfull_groups;
    sum->repeated += part->repeated;
    sum->time_kinds |= part->time_kinds;
    sum->written_kinds |= part->written_kinds;
    sum->has_certain |= part->has_certain;
    range_include(&sum->range, part->range.first, part->range.last);
    sum->other_lines += part->other_lines;
}

void load_result_settle(struct load_result *result, uint64_t first_line)
{
    result->empty_line = settle_line(result->empty_line, first_line);
    result->open_line = settle_line(result->open_line, first_line);
    result->rival_line = settle_line(result->rival_line, first_line);
}
