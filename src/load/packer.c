#include "load/packer.h"

#include "sort/facts.h"
#include "sort/row_writer.h"

static size_t cells_max(const struct column_list *columns, const struct text *cells)
{
    size_t size = 0;
    for (size_t i = 0; i < columns->count; i++)
        size += columns->at[i] == NO_COLUMN ? 1 : fact_size_max(cells[columns->at[i]]);
    return size;
}

/* As put_facts, for cells that are finished text as they lie: neighbours are copied together. */
static char *copy_facts(char *out, const struct column_list *facts, const struct row_parts *parts,
                        const char **key_copy)
{
    struct text key = parts->theta.key;
    for (size_t i = 0; i < facts->count;) {
        const char *start = parts->input.cells[facts->at[i]].ptr;
        for (i++; i < facts->count && facts->at[i] == facts->at[i - 1] + 1;)
            i++;
        struct text last = parts->input.cells[facts->at[i - 1]];
        struct text run = text_between(start, last.ptr + last.len);
        size_t key_at = (uintptr_t)key.ptr - (uintptr_t)start;
        if (key_at <= run.len && key.len <= run.len - key_at)
            *key_copy = out + key_at;
        out = put_padded(out, run);
        *out++ = parts->input.verbatim;
    }
    return out;
}

/* Writes the facts. If the key is one of them and stands there as it is, *key_copy points to it. */
static char *put_facts(char *out, const struct packing *packing, const struct row_parts *parts,
                       const char **key_copy)
{
    if (packing->delimiter != COUNTED_FACTS && packing->delimiter == parts->input.verbatim)
        return copy_facts(out, &packing->facts, parts, key_copy);
    for (size_t i = 0; i < packing->facts.count; i++) {
        struct text cell = parts->input.cells[packing->facts.at[i]];
        const char *copy = NULL;
        out = put_fact(out, cell, packing->delimiter, &copy);
        if (cell.ptr == parts->theta.key.ptr && cell.len == parts->theta.key.len)
            *key_copy = copy;
    }
    return out;
}

static size_t extra_max(const struct packing *packing, const struct row_parts *parts)
{
    return sizeof(struct row_extra) + parts->lineage.variable_count * sizeof(uint64_t) +
           cells_max(&packing->stand_in, parts->input.cells) + parts->lineage.full.len;
}

/* A lone variable's p must meet its others, and a certain formula depends on nothing. */
static bool is_open(const struct lineage *lineage, const struct lineage_variable *variable)
{
    return lineage->shape == SHAPE_VARIABLE ||
           (variable_is_open(variable) && (lineage->chance.q > 0 || lineage->has_alternatives));
}

static void put_variables(struct row_extra *extra, const struct lineage *lineage)
{
    uint32_t count = 0;
    extra->open_count = 0;
    for (size_t i = 0; i < lineage->variable_count; i++) {
        const struct lineage_variable *variable = &lineage->variables[i];
        if (is_alternative(variable) && variable->rank > 0)
            continue;
        uint32_t at = count++;
        if (is_open(lineage, variable)) {
            if (at > extra->open_count)
                extra->variables[at] = extra->variables[extra->open_count];
            at = extra->open_count++;
        }
        extra->variables[at] = source_hash(variable);
    }
    extra->variable_count = count;
}

static char *put_extra(struct row_extra *extra, const struct packing *packing,
                       const struct row_parts *parts)
{
    const struct lineage *lineage = &parts->lineage;
    put_variables(extra, lineage);
    char *start = (char *)(extra + 1) + extra->variable_count * sizeof(uint64_t);
    char *out = start;
    for (size_t i = 0; i < packing->stand_in.count; i++) {
        size_t column = packing->stand_in.at[i];
        if (column == NO_COLUMN)
            *out++ = packing->delimiter;
        else
            out = put_fact(out, parts->input.cells[column], packing->delimiter, &(const char *){0});
    }
    extra->stand_in_len = (uint32_t)(out - start);
    extra->full_len = (uint32_t)lineage->full.len;
    return lineage->full.len ? put_padded(out, lineage->full) : out;
}

static struct row_heading heading_of(const struct packing *packing, const struct row_parts *parts)
{
    enum { SHORT_NAME = 16 }; /* is hashed again faster than its hash is fetched */
    const struct lineage *lineage = &parts->lineage;
    unsigned flags = parts->theta.null_key ? ROW_NULL_KEY : 0;
    if (!lineage->is_plain_name || lineage->shown.len >= SHORT_NAME)
        flags |= ROW_HASH;
    if (!lineage->is_plain_name && cell_needs_quotes(lineage->shown, packing->delimiter))
        flags |= ROW_ODD_LINEAGE;
    return (struct row_heading){parts->input.interval.ts,
                                parts->input.interval.te,
                                lineage->chance,
                                parts->number,
                                lineage->hash,
                                flags};
}

bool pack_row(const struct packing *packing, const struct row_parts *parts, struct bin *bin,
              struct error *err)
{
    const struct lineage *lineage = &parts->lineage;
    const struct theta_row *theta = &parts->theta;
    bool has_extra = packing->has_stand_in || lineage->shape != SHAPE_VARIABLE ||
                     lineage->full.len || lineage->has_alternatives;
    size_t size = ROW_OVERHEAD_MAX + cells_max(&packing->facts, parts->input.cells) +
                  lineage->shown.len + theta->operands.len + theta->key.len +
                  (has_extra ? extra_max(packing, parts) : 0);
    if (size > INT32_MAX)
        return fail(err, "the row is over 2 GiB with its sort key; use a shorter condition");
    struct row *row = bin_reserve(bin, size, err);
    if (!row)
        return false;

    struct row_heading heading = heading_of(packing, parts);
    char *text = row_begin(row, &heading);
    const char *key = NULL;
    char *facts_end = put_facts(text, packing, parts, &key);
    char *out = put_padded(facts_end, lineage->shown);
    if (theta->operands.len)
        out = put_padded(out, theta->operands);
    if (!key) {
        key = out;
        out = theta->key.len ? put_padded(out, theta->key) : out;
    }
    size_t extra_at = has_extra ? (size_t)(out - text) : 0;
    if (has_extra)
        out = put_extra((struct row_extra *)out, packing, parts);
    row_end(row, &heading, out,
            (struct row_tail){.facts_len = (uint32_t)(facts_end - text),
                              .lineage_len = (uint32_t)lineage->shown.len,
                              .key_at = (uint32_t)(key - text),
                              .key_len = (uint32_t)theta->key.len,
                              .extra_at = (uint32_t)extra_at,
                              .shape = (uint8_t)lineage->shape,
                              .has_alternatives = lineage->has_alternatives});
    bin_commit(bin, row);
    return true;
}
