/* A weight's row has the input's index as its start, the line as its number, and the file's label
 * as its facts. Its key is the variable's name, which is its lineage too, and the scope. An
 * alternative has a byte that no text has before the scope, and its tag after it, so a group's lie
 * side by side. */
#include "check/weights.h"

#include "lineage/mass.h"
#include "sort/row_writer.h"

#include <inttypes.h>

/* 0 for a variable that all files share, else 1 + the index of its own. */
typedef uint32_t scope;

static bool add_weight(struct bin *bin, const struct weight_source *source,
                       const struct lineage_variable *variable, uint64_t line, struct error *err)
{
    struct text label = text_of(label_of_line(source->schema, line));
    struct text name = variable->name;
    struct text tag = is_alternative(variable) ? variable->tag : TEXT("");
    size_t key_len = name.len + is_alternative(variable) + sizeof(scope) + tag.len;
    struct row *row = bin_reserve(bin, ROW_OVERHEAD_MAX + label.len + key_len, err);
    if (!row)
        return false;
    decimal index = decimal_make(source->index, 0);
    struct row_heading heading = {index, index, variable->chance, .number = line};
    scope own = source->apart ? 1 + source->index : 0;
    char *out = put_padded(mempcpy(row_begin(row, &heading), label.ptr, label.len), name);
    if (is_alternative(variable))
        *out++ = '\xFF';
    row_end(row, &heading, mempcpy(mempcpy(out, &own, sizeof own), tag.ptr, tag.len),
            (struct row_tail){.facts_len = (uint32_t)label.len,
                              .lineage_len = (uint32_t)name.len,
                              .key_at = (uint32_t)label.len,
                              .key_len = (uint32_t)key_len,
                              .has_alternatives = is_alternative(variable)});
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
    /* Of the group at hand: its first two alternatives, and the sum of each one's first weight. */
    struct kept_row alternatives[2];
    size_t alternative_count;
    mass sum;
};

/* The key without the tag. */
static struct text group_key(const struct row *row)
{
    return (struct text){row_key(row).ptr,
                         row_lineage(row).len + row_has_alternatives(row) + sizeof(scope)};
}

static struct shown show_name(const struct row *row)
{
    struct text tag = row_key(row);
    drop_bytes(&tag, group_key(row).len);
    return show_variable(&(struct lineage_variable){.name = row_lineage(row), .tag = tag});
}

static void end_group(struct comparison *comparison)
{
    const struct row *first = comparison->alternatives[0].row;
    const struct row *second = comparison->alternatives[1].row;
    if (comparison->sum > MASS_MAX) {
        comparison->findings->faults++;
        buffer_printf(&comparison->findings->text,
                      "%.*s:%" PRIu64 ": %s here and %s at %.*s:%" PRIu64
                      " are in the group '%s', whose probabilities add up to %.12g\n",
                      TEXT_ARGS(row_facts(first)), own_line(row_number(first)),
                      show_name(first).text, show_name(second).text, TEXT_ARGS(row_facts(second)),
                      own_line(row_number(second)), show(row_lineage(first)).text,
                      mass_value(comparison->sum));
    }
    comparison->alternative_count = 0;
    comparison->sum = 0;
}

/* For a variable's first weight. */
static void begin_variable(struct comparison *comparison, const struct row *row)
{
    if (comparison->alternative_count > 0 &&
        !text_equal(group_key(comparison->alternatives[0].row), group_key(row)))
        end_group(comparison);
    if (!row_has_alternatives(row))
        return;
    size_t count = comparison->alternative_count;
    if (count < COUNT_OF(comparison->alternatives) &&
        !keep_copy(&comparison->alternatives[count], row)) {
        fail_memory(comparison->findings->err);
        return;
    }
    comparison->alternative_count++;
    comparison->sum += mass_of(row_chance(row));
}

static bool report_conflict(struct findings *findings, const struct row *earlier,
                            const struct row *row)
{
    if (chances_agree(row_chance(earlier), row_chance(row)))
        return false;
    findings->faults++;
    buffer_printf(&findings->text,
                  "%.*s:%" PRIu64 ": the variable %s has two probabilities: %.12g here and "
                  "%.12g at %.*s:%" PRIu64 "\n",
                  TEXT_ARGS(row_facts(row)), own_line(row_number(row)), show_name(row).text,
                  row_chance(row).p, row_chance(earlier).p, TEXT_ARGS(row_facts(earlier)),
                  own_line(row_number(earlier)));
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
    if (!first) {
        begin_variable(comparison, row);
        return true;
    }
    bool high = row_chance(row).p > row_chance(first).p;
    if (row_chance(row).p == row_chance(first).p || report_conflict(findings, first, row))
        return false;
    report_conflict(findings, extreme_of(&comparison->extremes[!high], first), row);
    double furthest = row_chance(extreme_of(&comparison->extremes[high], first)).p;
    if ((high ? row_chance(row).p > furthest : row_chance(row).p < furthest) &&
        !keep_copy(&comparison->extremes[high], row))
        fail_memory(findings->err);
    return false;
}

bool weights_compare(struct findings *findings, struct sorter *weights)
{
    struct comparison comparison = {.findings = findings};
    bool done = findings_search(findings, weights, compare, &comparison);
    if (done)
        end_group(&comparison);
    for (size_t i = 0; i < COUNT_OF(comparison.extremes); i++) {
        buffer_free(&comparison.extremes[i].copy);
        buffer_free(&comparison.alternatives[i].copy);
    }
    return done;
}
