/* Keeps the example on the lowest line, so that an error is the same however threads share rows. */
#include "theta/profile.h"

#include "base/numeral.h"

#include <stdlib.h>

static bool enter(struct profile *profile, struct expr *key)
{
    const struct expr *column = expr_arg(key, 0);
    for (key->index = 0; key->index < profile->count; key->index++)
        if (profile->columns[key->index].side == column->side &&
            profile->columns[key->index].index == column->index)
            return true;
    if (!ARRAY_RESERVE(profile->columns, profile->capacity, profile->count + 1))
        return false;
    profile->columns[profile->count++] =
        (struct column_profile){.side = column->side, .index = column->index};
    return true;
}

bool profile_add_pair(struct profile *profile, struct expr *a, struct expr *b, struct error *err)
{
    if (!enter(profile, a) || !enter(profile, b) ||
        !ARRAY_RESERVE(profile->pairs, profile->pair_capacity, profile->pair_count + 1))
        return fail_memory(err);
    profile->pairs[profile->pair_count][0] = a->index;
    profile->pairs[profile->pair_count++][1] = b->index;
    return true;
}

bool profile_copy(struct profile *to, const struct profile *from, struct error *err)
{
    if (!ARRAY_RESERVE(to->columns, to->capacity, from->count))
        return fail_memory(err);
    for (; to->count < from->count; to->count++) {
        to->columns[to->count].side = from->columns[to->count].side;
        to->columns[to->count].index = from->columns[to->count].index;
    }
    return true;
}

void profile_start_row(struct profile *profile)
{
    for (size_t i = 0; i < profile->count; i++)
        profile->columns[i].current = CELL_NULL;
}

static bool comes_before(uint64_t line, const struct example *so_far)
{
    return !so_far->seen || line < so_far->line;
}

void profile_note_point(struct profile *profile, const struct expr *column, struct text numeral,
                        uint64_t line)
{
    struct mark_evidence *marks = &profile->marks[column->side];
    if (marks->point || !text_holds(numeral, '.'))
        return;
    if (!number_is_doubtful(numeral, '.')) {
        marks->point = true;
    } else if (comes_before(line, &marks->doubt)) {
        marks->doubt = (struct example){true, line, column->index, show(numeral)};
    }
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
    return text_holds(cell, ',') && number_read(cell, ',', true, &value) == DECIMAL_OK;
}

/* 9,5 comes after 10,5 by bytes, and 1,50 after 1,5. */
static bool bytes_order_by_value(struct numeral_forms forms)
{
    return !forms.irregular && __builtin_popcountll(forms.wholes) == 1 &&
           (!forms.zero_at_end || __builtin_popcountll(forms.fractions) == 1);
}

void profile_note_row(struct profile *profile, enum side side, const struct text *cells,
                      uint64_t line)
{
    for (size_t i = 0; i < profile->count; i++) {
        struct column_profile *column = &profile->columns[i];
        if (column->side != side || column->current == CELL_NULL)
            continue;
        struct text cell = cells[column->index];
        if (comes_before(line, &column->first[column->current]))
            column->first[column->current] =
                (struct example){true, line, column->index, show(cell)};
        if (column->current == CELL_COMMA_NUMBER)
            add_forms(&column->forms, form_of(cell));
        else if (column->current == CELL_TEXT && is_grouped_number(cell))
            column->forms.irregular = true;
    }
}

static void take_if_earlier(struct example *kept, const struct example *other)
{
    if (other->seen && comes_before(other->line, kept))
        *kept = *other;
}

static void merge_column(struct column_profile *into, const struct column_profile *other)
{
    add_forms(&into->forms, other->forms);
    for (size_t type = 0; type < CELL_TYPES; type++)
        take_if_earlier(&into->first[type], &other->first[type]);
}

static void merge_marks(struct mark_evidence *into, const struct mark_evidence *other)
{
    into->point |= other->point;
    into->comma |= other->comma;
    take_if_earlier(&into->doubt, &other->doubt);
}

void profile_merge(struct profile *into, const struct profile *copy)
{
    for (size_t i = 0; i < copy->count; i++)
        merge_column(&into->columns[i], &copy->columns[i]);
    for (enum side side = SIDE_R; side < SIDES; side++)
        merge_marks(&into->marks[side], &copy->marks[side]);
}

void profile_save(const struct profile *profile, enum side side, struct buffer *out)
{
    buffer_append(out, BYTES_OF(profile->marks[side]));
    for (size_t i = 0; i < profile->count; i++)
        if (profile->columns[i].side == side)
            buffer_append(out, BYTES_OF(profile->columns[i]));
}

void profile_merge_saved(struct profile *into, enum side side, struct text *saved,
                         uint64_t first_line)
{
    struct mark_evidence marks = {0};
    TAKE_BYTES(saved, marks);
    marks.doubt.line = settle_line(marks.doubt.line, first_line);
    merge_marks(&into->marks[side], &marks);
    for (size_t i = 0; i < into->count; i++) {
        struct column_profile column = {0};
        if (into->columns[i].side != side)
            continue;
        TAKE_BYTES(saved, column);
        for (size_t type = 0; type < CELL_TYPES; type++)
            column.first[type].line = settle_line(column.first[type].line, first_line);
        merge_column(&into->columns[i], &column);
    }
}

static bool check_marks(const struct mark_evidence *marks, const char *option,
                        const struct schema *schema, struct error *err)
{
    if (marks->point || !marks->doubt.seen || (schema->points_trusted && !marks->comma))
        return true;
    return fail(err,
                PLACE
                ": %s cannot tell whether the point in '%s' in column '%s' parts "
                "thousands or decimals, as this input may have decimal commas; if decimals, give "
                "--time-format=decimal-point, and else save it without thousands separators",
                PLACE_ARGS(schema, marks->doubt.line), option, marks->doubt.value.text,
                show(schema->names[marks->doubt.column]).text);
}

static bool fail_commas(const struct column_profile *column, const char *option,
                        schema_pair schemas, struct error *err)
{
    const struct example *cell = &column->first[CELL_COMMA_NUMBER];
    return fail(err,
                PLACE ": %s cannot tell whether '%s' in column '%s' is a number with a "
                      "decimal comma; if so, give " COMMA_OPTIONS
                      ", and else put text() around the "
                      "columns to compare bytewise",
                PLACE_ARGS(schemas[column->side], cell->line), option, cell->value.text,
                show(schemas[column->side]->names[column->index]).text, "rs"[column->side]);
}

static bool check_commas(const struct column_profile *a, const struct column_profile *b,
                         const char *option, schema_pair schemas, struct error *err)
{
    struct numeral_forms forms = a->forms;
    add_forms(&forms, b->forms);
    return !a->first[CELL_COMMA_NUMBER].seen || !b->first[CELL_COMMA_NUMBER].seen ||
           bytes_order_by_value(forms) || fail_commas(a, option, schemas, err);
}

static bool check_unmixed(const struct column_profile *texts, const struct column_profile *numbers,
                          const char *option, schema_pair schemas, struct error *err)
{
    const struct example *text = &texts->first[CELL_TEXT];
    const struct example *number = &numbers->first[CELL_NUMBER];
    if (!number->seen)
        return true;
    if (!text->seen)
        return !texts->first[CELL_COMMA_NUMBER].seen || fail_commas(texts, option, schemas, err);
    return fail(err,
                PLACE ": %s cannot order the text '%s' in column '%s' against the number "
                      "'%s' in column '%s' at " PLACE "; if that text means no value, name it with "
                      "--null, or else put text() around the columns to compare bytewise",
                PLACE_ARGS(schemas[texts->side], text->line), option, text->value.text,
                show(schemas[texts->side]->names[texts->index]).text, number->value.text,
                show(schemas[numbers->side]->names[numbers->index]).text,
                PLACE_ARGS(schemas[numbers->side], number->line));
}

bool profile_check(const struct profile *profile, const char *option, schema_pair schemas,
                   struct error *err)
{
    for (enum side side = SIDE_R; side < SIDES; side++)
        if (!check_marks(&profile->marks[side], option, schemas[side], err))
            return false;
    for (size_t i = 0; i < profile->pair_count; i++) {
        const struct column_profile *a = &profile->columns[profile->pairs[i][0]];
        const struct column_profile *b = &profile->columns[profile->pairs[i][1]];
        if (!check_unmixed(a, a, option, schemas, err) ||
            !check_unmixed(b, b, option, schemas, err) ||
            !check_unmixed(a, b, option, schemas, err) ||
            !check_unmixed(b, a, option, schemas, err) || !check_commas(a, b, option, schemas, err))
            return false;
    }
    return true;
}

void profile_free(struct profile *profile)
{
    free(profile->columns);
    free(profile->pairs);
}
