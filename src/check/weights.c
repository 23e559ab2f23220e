/* A weight's row has the variable's name and scope as its key, the file's index as its start, the
 * line as its number, and the file's label as its facts. */
#include "check/weights.h"

#include <inttypes.h>

/* 0 for a variable that all files share, else 1 + the index of its own. */
typedef uint32_t scope;

static bool add_weight(struct bin *bin, const struct weight_source *source,
                       const struct lineage_variable *variable, uint64_t line, struct error *err)
{
    struct text label = text_of(source->label);
    size_t key_len = variable->name.len + sizeof(scope);
    size_t size = row_align(sizeof(struct row) + label.len + key_len);
    struct row *row = bin_reserve(bin, size, err);
    if (!row)
        return false;
    *row = (struct row){.ts = decimal_make(source->index, 0),
                        .chance = variable->chance,
                        .number = line & (UINT64_MAX >> 8),
                        .size = (uint32_t)size,
                        .key_at = (uint32_t)label.len,
                        .key_len = (uint32_t)key_len,
                        .facts_len = (uint32_t)label.len};
    scope own = source->apart ? 1 + source->index : 0;
    memcpy(put_padded(mempcpy(row->data, label.ptr, label.len), variable->name), &own, sizeof own);
    bin_commit(bin, row);
    return true;
}

bool weights_add(struct bin *bin, const struct weight_source *source, const struct lineage *lineage,
                 uint64_t line, struct error *err)
{
    for (size_t i = 0; i < lineage->variable_count; i++)
        if (lineage->variables[i].known &&
            !add_weight(bin, source, &lineage->variables[i], line, err))
            return false;
    return true;
}

/* Two weights may each agree with a variable's first and not with each other, so the lowest and the
 * highest of those are kept as well. */
struct comparison {
    struct findings *findings;
    struct kept_row extremes[2];
};

static bool report_conflict(struct findings *findings, const struct row *earlier,
                            const struct row *row)
{
    if (chances_agree(earlier->chance, row->chance))
        return false;
    struct text name = {row_key(row).ptr, row->key_len - sizeof(scope)};
    findings->faults++;
    buffer_printf(&findings->text,
                  "%.*s:%" PRIu64 ": the variable %s has two probabilities: %.12g here and "
                  "%.12g at %.*s:%" PRIu64 "\n",
                  TEXT_ARGS(row_facts(row)), (uint64_t)row->number, show(name).text, row->chance.p,
                  earlier->chance.p, TEXT_ARGS(row_facts(earlier)), (uint64_t)earlier->number);
    return true;
}

static const struct row *extreme_of(const struct kept_row *extreme, const struct row *first)
{
    return extreme->row && same_key(extreme->row, first) ? extreme->row : first;
}

static bool compare(void *context, const struct row *first, const struct row *row)
{
    struct comparison *comparison = context;
    struct findings *findings = comparison->findings;
    bool high = row->chance.p > first->chance.p;
    if (row->chance.p == first->chance.p || report_conflict(findings, first, row))
        return false;
    report_conflict(findings, extreme_of(&comparison->extremes[!high], first), row);
    double furthest = extreme_of(&comparison->extremes[high], first)->chance.p;
    if ((high ? row->chance.p > furthest : row->chance.p < furthest) &&
        !keep_copy(&comparison->extremes[high], row))
        fail_memory(findings->err);
    return false;
}

bool weights_compare(struct findings *findings, struct sorter *weights)
{
    struct comparison comparison = {.findings = findings};
    bool done = findings_search(findings, weights, compare, &comparison);
    for (size_t i = 0; i < COUNT_OF(comparison.extremes); i++)
        buffer_free(&comparison.extremes[i].copy);
    return done;
}
