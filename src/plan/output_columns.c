#include "plan/output_columns.h"

#include "shape/listed_columns.h"

#include <stdlib.h>

void output_columns_free(struct output_columns *columns)
{
    free(columns->columns);
    free(columns->summed.at);
    for (size_t side = 0; side < SIDES; side++) {
        free(columns->packings[side].facts.at);
        free(columns->packings[side].stand_in.at);
    }
    buffer_free(&columns->no_s);
    buffer_free(&columns->names);
}

static bool make_room(struct column_list *columns, size_t count, struct error *err)
{
    columns->at = allocate(count * sizeof *columns->at, err);
    return columns->at != NULL;
}

static bool all_facts(const struct schema *schema, struct column_list *out, struct error *err)
{
    if (!make_room(out, schema->fact_count, err))
        return false;
    for (; out->count < schema->fact_count; out->count++)
        out->at[out->count] = schema->facts[out->count];
    return true;
}

static bool projected_facts(const struct job *job, const struct schema *schema,
                            struct column_list *out, struct error *err)
{
    char option[32] = "--";
    strncat(option, job->operation->option, sizeof option - sizeof "--");
    out->at =
        listed_columns_find(schema, job->projected, option, schema_find_fact, &out->count, err);
    return out->at != NULL;
}

bool choose_compared_facts(const struct job *job, const struct schema *const schemas[SIDES],
                           struct output_columns *out, struct error *err)
{
    const struct schema *r = schemas[SIDE_R];
    const struct schema *s = schemas[SIDE_S];
    if (job->operation->matching == MATCH_PROJECTED)
        return projected_facts(job, r, &out->packings[SIDE_R].facts, err);
    if (r->fact_count != s->fact_count)
        return fail(err,
                    "%s has %zu fact columns and %s has %zu; --set matches facts by position, so "
                    "give both the same number, as --project does",
                    r->label, r->fact_count, s->label, s->fact_count);
    return all_facts(r, &out->packings[SIDE_R].facts, err) &&
           all_facts(s, &out->packings[SIDE_S].facts, err);
}

bool choose_summed_facts(const struct job *job, const struct schema *schema,
                         struct output_columns *out, struct error *err)
{
    struct text_list names = job->summary.sums;
    struct column_list *summed = &out->summed;
    if (!make_room(summed, names.count, err))
        return false;
    for (; summed->count < names.count; summed->count++)
        if (!schema_find_fact(schema, names.items[summed->count], "--sum",
                              &summed->at[summed->count], err))
            return false;
    return true;
}

/* The other side's column that -k pairs with this one, or NO_COLUMN. */
static size_t partner(const struct theta *theta, enum side side, size_t column)
{
    for (size_t pair = 0; pair < theta_using_count(theta); pair++)
        if (theta_using_column(theta, pair, side) == column)
            return theta_using_column(theta, pair, other_side(side));
    return NO_COLUMN;
}

bool choose_joined_facts(const struct job *job, const struct schema *const schemas[SIDES],
                         const struct theta *theta, struct output_columns *out, struct error *err)
{
    const struct schema *r = schemas[SIDE_R];
    const struct schema *s = schemas[SIDE_S];
    struct packing *packing = &out->packings[SIDE_S];
    if (!all_facts(r, &out->packings[SIDE_R].facts, err) ||
        !make_room(&packing->facts, s->fact_count, err) ||
        !make_room(&packing->stand_in, r->fact_count, err))
        return false;
    if (!(job->operation->roles & ROLE(FACT_OF_S)))
        return true;
    for (size_t i = 0; i < s->fact_count; i++)
        if (partner(theta, SIDE_S, s->facts[i]) == NO_COLUMN) {
            packing->facts.at[packing->facts.count++] = s->facts[i];
            buffer_append_char(&out->no_s, packing->delimiter);
        }
    packing->has_stand_in = job->operation->kinds[SIDE_S] != 0;
    for (size_t i = 0; packing->has_stand_in && i < r->fact_count; i++)
        packing->stand_in.at[packing->stand_in.count++] = partner(theta, SIDE_R, r->facts[i]);
    return !out->no_s.failed || fail_memory(err);
}
