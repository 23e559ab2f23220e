/* If every row's lineage is one variable and no alternative, the probability has a closed form:
 * with the variables sorted into those of A alone, of B alone and of both, the three parts are
 * independent. Anything else goes to the solver. */
#include "result/correlated.h"

#include <stdlib.h>

enum { IN_A = 1, IN_B = 2 };

void correlated_free(struct correlated *scratch)
{
    solver_free(scratch->solver);
    lineage_set_free(&scratch->set);
    free(scratch->disjuncts);
    free(scratch->subformulas);
    free(scratch->times);
}

/* The state of one call. */
struct gathering {
    struct correlated *scratch;
    size_t disjuncts, subformulas;
    bool all_variables;
    struct error *err;
};

/* Notes each disjunct as a subformula, and lists the distinct ones. */
static bool gather(struct gathering *gathering, const struct disjunction *rows, unsigned mark,
                   struct disjunction *distinct)
{
    struct correlated *scratch = gathering->scratch;
    struct disjunct *kept = scratch->disjuncts + gathering->disjuncts;
    size_t count = 0;
    const struct disjunct *disjunct = rows->first;
    for (size_t i = 0; i < rows->count; i++, disjunct = disjunct->next) {
        const struct row *row = disjunct->row;
        struct lineage_entry *entry = lineage_set_add(&scratch->set, row);
        gathering->all_variables &= row_shape(row) == SHAPE_VARIABLE && !row_has_alternatives(row);
        if (row_shape(row) == SHAPE_VARIABLE && !rows_agree(entry->row, row, gathering->err))
            return false;
        scratch->subformulas[gathering->subformulas++] =
            (struct subformula){row_formula(row), row_chance(row)};
        if (!(entry->marks & mark)) {
            kept[count] = disjunct_of(row, &kept[count + 1]);
            count++;
        }
        entry->marks |= mark;
    }
    *distinct = (struct disjunction){.first = kept, .count = count};
    gathering->disjuncts += count;
    return true;
}

/* That any of a disjunction's variables with just these marks holds. */
static struct chance any_marked(struct lineage_set *set, const struct disjunction *rows,
                                unsigned marks)
{
    struct chance any = CHANCE_IMPOSSIBLE;
    for (size_t i = 0; i < rows->count; i++)
        if (lineage_set_add(set, rows->first[i].row)->marks == marks)
            any = chance_or(any, row_chance(rows->first[i].row));
    return any;
}

static struct chance closed_form(struct lineage_set *set, const struct concatenation *lineage)
{
    if (lineage->connective == CONNECT_OR)
        return independent_chance(lineage);
    struct chance both = any_marked(set, lineage->a, IN_A | IN_B);
    struct chance apart = connect(lineage->connective, any_marked(set, lineage->a, IN_A),
                                  any_marked(set, lineage->b, IN_B));
    return lineage->connective == CONNECT_AND ? chance_or(both, apart)
                                              : chance_and(apart, chance_not(both));
}

static bool start_solver(struct correlated *scratch, struct error *err)
{
    if (!scratch->solver)
        scratch->solver = solver_new(scratch->epsilon, err);
    return scratch->solver != NULL;
}

bool correlated_chance(struct correlated *scratch, struct concatenation *lineage,
                       struct chance *chance, struct error *err)
{
    size_t first_count = lineage->a->count;
    size_t count = first_count + lineage->b->count;
    if (!lineage_set_reset(&scratch->set, count) ||
        !ARRAY_RESERVE(scratch->disjuncts, scratch->disjunct_capacity, count) ||
        !ARRAY_RESERVE(scratch->subformulas, scratch->subformula_capacity, count))
        return fail_memory(err);

    struct gathering gathering = {.scratch = scratch, .all_variables = true, .err = err};
    bool one_disjunction = lineage->connective == CONNECT_OR;
    if (!gather(&gathering, lineage->a, IN_A, &scratch->distinct[BRANCH_A]) ||
        !gather(&gathering, lineage->b, one_disjunction ? IN_A : IN_B,
                &scratch->distinct[BRANCH_B]))
        return false;
    lineage->a = &scratch->distinct[BRANCH_A];
    lineage->b = &scratch->distinct[BRANCH_B];
    if (!chance)
        return true;
    if (gathering.all_variables) {
        *chance = closed_form(&scratch->set, lineage);
        return true;
    }
    return start_solver(scratch, err) &&
           solver_chance(scratch->solver, lineage->connective, scratch->subformulas, first_count,
                         count, chance, err);
}

bool correlated_at_least(struct correlated *scratch, const struct disjunction *rows, uint64_t least,
                         struct chance *chance, struct error *err)
{
    if (least == 1)
        return correlated_chance(
            scratch, &(struct concatenation){CONNECT_OR, rows, &(struct disjunction){0}}, chance,
            err);
    if (!ARRAY_RESERVE(scratch->subformulas, scratch->subformula_capacity, rows->count) ||
        !ARRAY_RESERVE(scratch->times, scratch->times_capacity, rows->count))
        return fail_memory(err);
    const struct disjunct *disjunct = rows->first;
    for (size_t i = 0; i < rows->count; i++, disjunct = disjunct->next) {
        scratch->subformulas[i] =
            (struct subformula){row_formula(disjunct->row), row_chance(disjunct->row)};
        scratch->times[i] = ((const struct counted_row *)disjunct)->times;
    }
    return start_solver(scratch, err) &&
           solver_at_least(scratch->solver, scratch->subformulas, scratch->times, rows->count,
                           least, chance, err);
}
