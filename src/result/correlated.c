/* If every row's lineage is one variable, the probability has a closed form: with the variables
 * sorted into those of A alone, of B alone and of both, the three parts are independent. Anything
 * else goes to the solver. */
#include "result/correlated.h"

#include <stdlib.h>

enum { IN_A = 1, IN_B = 2 };

void untangler_free(struct untangler *untangler)
{
    solver_free(untangler->solver);
    lineage_set_free(&untangler->set);
    free(untangler->disjuncts);
    free(untangler->operands);
}

/* The state of one call. */
struct tangle {
    struct untangler *untangler;
    size_t disjuncts, operands;
    bool all_variables;
    struct error *err;
};

/* Notes each disjunct as an operand, and replaces the disjunction with its distinct disjuncts. */
static bool take_disjuncts(struct tangle *tangle, struct disjunction *disjuncts, unsigned mark)
{
    struct untangler *untangler = tangle->untangler;
    struct disjunct *kept = untangler->disjuncts + tangle->disjuncts;
    size_t count = 0;
    const struct disjunct *disjunct = disjuncts->first;
    for (size_t i = 0; i < disjuncts->count; i++, disjunct = disjunct->next) {
        const struct row *row = disjunct->row;
        struct lineage_entry *entry = lineage_set_add(&untangler->set, row);
        if (row->shape != SHAPE_VARIABLE)
            tangle->all_variables = false;
        else if (!rows_agree(entry->row, row, tangle->err))
            return false;
        untangler->operands[tangle->operands++] =
            (struct subformula){row_formula(row), row->chance};
        if (!(entry->marks & mark)) {
            kept[count] = (struct disjunct){row, &kept[count + 1]};
            count++;
        }
        entry->marks |= mark;
    }
    *disjuncts = (struct disjunction){.first = kept, .count = count};
    tangle->disjuncts += count;
    return true;
}

/* That any of a disjunction's variables with just these marks holds. */
static struct chance any_marked(struct lineage_set *set, struct disjunction disjuncts,
                                unsigned marks)
{
    struct chance any = CHANCE_IMPOSSIBLE;
    for (size_t i = 0; i < disjuncts.count; i++)
        if (lineage_set_add(set, disjuncts.first[i].row)->marks == marks)
            any = chance_or(any, disjuncts.first[i].row->chance);
    return any;
}

static struct chance closed_form(struct lineage_set *set, const struct concatenation *formula)
{
    if (formula->connective == CONNECT_OR)
        return independent_chance(formula);
    struct chance both = any_marked(set, formula->a, IN_A | IN_B);
    struct chance apart = connect(formula->connective, any_marked(set, formula->a, IN_A),
                                  any_marked(set, formula->b, IN_B));
    return formula->connective == CONNECT_AND ? chance_or(both, apart)
                                              : chance_and(apart, chance_not(both));
}

bool untangle(struct untangler *untangler, struct concatenation *formula, struct chance *chance,
              struct error *err)
{
    size_t first_count = formula->a.count;
    size_t count = first_count + formula->b.count;
    if (!lineage_set_reset(&untangler->set, count) ||
        !ARRAY_RESERVE(untangler->disjuncts, untangler->disjunct_capacity, count) ||
        !ARRAY_RESERVE(untangler->operands, untangler->operand_capacity, count))
        return fail_memory(err);

    struct tangle tangle = {.untangler = untangler, .all_variables = true, .err = err};
    bool one_disjunction = formula->connective == CONNECT_OR;
    if (!take_disjuncts(&tangle, &formula->a, IN_A) ||
        !take_disjuncts(&tangle, &formula->b, one_disjunction ? IN_A : IN_B))
        return false;
    if (!chance)
        return true;
    if (tangle.all_variables) {
        *chance = closed_form(&untangler->set, formula);
        return true;
    }
    if (!untangler->solver)
        untangler->solver = solver_new(untangler->epsilon, err);
    return untangler->solver && solver_chance(untangler->solver, formula->connective,
                                              untangler->operands, first_count, count, chance, err);
}
