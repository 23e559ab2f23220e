/* Keeps the cell on the lowest line, so that the error is the same however threads share the rows.
 */
#include "theta/census.h"

#include "base/numeral.h"
#include "time/number.h"

#include <inttypes.h>
#include <stdlib.h>

static bool enter(struct census *census, enum side side, size_t column, size_t *entry)
{
    for (*entry = 0; *entry < census->count; ++*entry)
        if (census->entries[*entry].side == side && census->entries[*entry].column == column)
            return true;
    if (!ARRAY_RESERVE(census->entries, census->capacity, census->count + 1))
        return false;
    census->entries[census->count++] = (struct census_entry){.side = side, .column = column};
    return true;
}

bool census_compare(struct census *census, const struct node *a, const struct node *b,
                    struct census_pair *pair, struct error *err)
{
    if (!enter(census, a->side, a->index, &pair->entries[0]) ||
        !enter(census, b->side, b->index, &pair->entries[1]) ||
        !ARRAY_RESERVE(census->pairs, census->pair_capacity, census->pair_count + 1))
        return fail_memory(err);
    census->pairs[census->pair_count++] = *pair;
    return true;
}

bool census_copy(struct census *to, const struct census *from, struct error *err)
{
    if (!ARRAY_RESERVE(to->entries, to->capacity, from->count))
        return fail_memory(err);
    for (; to->count < from->count; to->count++) {
        to->entries[to->count].side = from->entries[to->count].side;
        to->entries[to->count].column = from->entries[to->count].column;
    }
    return true;
}

static void add_forms(struct numeral_forms *sum, struct numeral_forms more)
{
    sum->wholes |= more.wholes;
    sum->fractions |= more.fractions;
    sum->zero_at_end |= more.zero_at_end;
    sum->irregular |= more.irregular;
}

static struct numeral_forms form_of(struct text cell)
{
    struct numeral numeral;
    if (!numeral_scan(cell, ',', &numeral) || cell.len >= 64 ||
        cell.len != numeral.whole.len + 1 + numeral.fraction.len)
        return (struct numeral_forms){.irregular = true};
    return (struct numeral_forms){.wholes = (uint64_t)1 << numeral.whole.len,
                                  .fractions = (uint64_t)1 << numeral.fraction.len,
                                  .zero_at_end = cell.ptr[cell.len - 1] == '0'};
}

/* Such as 1.200,50, which is text wherever it stands. */
static bool is_grouped_number(struct text cell)
{
    decimal value = 0;
    return memchr(cell.ptr, ',', cell.len) && number_read(cell, ',', true, &value) == DECIMAL_OK;
}

/* 9,5 comes after 10,5 by bytes, and 1,50 after 1,5. */
static bool bytes_order_by_value(struct numeral_forms forms)
{
    return !forms.irregular && __builtin_popcountll(forms.wholes) == 1 &&
           (!forms.zero_at_end || __builtin_popcountll(forms.fractions) == 1);
}

void census_count_row(struct census *census, enum side side, const struct text *cells,
                      uint64_t line)
{
    for (size_t i = 0; i < census->count; i++) {
        struct census_entry *entry = &census->entries[i];
        if (entry->side != side || entry->current == CELL_NULL)
            continue;
        struct text cell = cells[entry->column];
        if (comes_before(line, &entry->first[entry->current]))
            entry->first[entry->current] = (struct sighting){true, line, show(cell)};
        if (entry->current == CELL_COMMA_NUMBER)
            add_forms(&entry->forms, form_of(cell));
        else if (entry->current == CELL_TEXT && is_grouped_number(cell))
            entry->forms.irregular = true;
    }
}

void census_merge(struct census *into, const struct census *copy)
{
    for (size_t i = 0; i < copy->count; i++) {
        add_forms(&into->entries[i].forms, copy->entries[i].forms);
        for (size_t kind = 0; kind < CELL_KINDS; kind++) {
            const struct sighting *sighting = &copy->entries[i].first[kind];
            if (sighting->seen && comes_before(sighting->line, &into->entries[i].first[kind]))
                into->entries[i].first[kind] = *sighting;
        }
    }
}

static bool fail_commas(const struct census_entry *entry, const struct schema *const schemas[SIDES],
                        struct error *err)
{
    const struct sighting *cell = &entry->first[CELL_COMMA_NUMBER];
    return fail(err,
                "%s:%" PRIu64 ": --on cannot tell whether '%s' in column '%s' is a number with a "
                "decimal comma; if so, give --%c-time-format=" COMMA_FORMAT
                " (or --time-format=" COMMA_FORMAT
                " for both inputs), and else put text() around the columns to "
                "compare bytewise",
                schemas[entry->side]->label, cell->line, cell->value.text,
                show(schemas[entry->side]->names[entry->column]).text, "rs"[entry->side]);
}

static bool check_commas(const struct census_entry *a, const struct census_entry *b,
                         const struct schema *const schemas[SIDES], struct error *err)
{
    struct numeral_forms forms = a->forms;
    add_forms(&forms, b->forms);
    return !a->first[CELL_COMMA_NUMBER].seen || !b->first[CELL_COMMA_NUMBER].seen ||
           bytes_order_by_value(forms) || fail_commas(a, schemas, err);
}

static bool check_unmixed(const struct census_entry *texts, const struct census_entry *numbers,
                          const struct schema *const schemas[SIDES], struct error *err)
{
    const struct sighting *text = &texts->first[CELL_TEXT];
    const struct sighting *number = &numbers->first[CELL_NUMBER];
    if (!number->seen)
        return true;
    if (!text->seen)
        return !texts->first[CELL_COMMA_NUMBER].seen || fail_commas(texts, schemas, err);
    return fail(err,
                "%s:%" PRIu64 ": --on cannot order the text '%s' in column '%s' against the number "
                "'%s' in column '%s' at %s:%" PRIu64 "; if that text means no value, name it with "
                "--null, or else put text() around the columns to compare bytewise",
                schemas[texts->side]->label, text->line, text->value.text,
                show(schemas[texts->side]->names[texts->column]).text, number->value.text,
                show(schemas[numbers->side]->names[numbers->column]).text,
                schemas[numbers->side]->label, number->line);
}

bool census_check(const struct census *census, const struct schema *const schemas[SIDES],
                  struct error *err)
{
    for (size_t i = 0; i < census->pair_count; i++) {
        const struct census_entry *a = &census->entries[census->pairs[i].entries[0]];
        const struct census_entry *b = &census->entries[census->pairs[i].entries[1]];
        if (!check_unmixed(a, a, schemas, err) || !check_unmixed(b, b, schemas, err) ||
            !check_unmixed(a, b, schemas, err) || !check_unmixed(b, a, schemas, err) ||
            !check_commas(a, b, schemas, err))
            return false;
    }
    return true;
}

void census_free(struct census *census)
{
    free(census->entries);
    free(census->pairs);
    *census = (struct census){0};
}
