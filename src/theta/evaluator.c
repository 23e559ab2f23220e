/* Walks the tree, with one function for each type, so that values travel in registers. A pair of
 * rows needs no memory but the stack: all that could need more was done for each row alone. */
#include "theta/evaluator.h"

#include "base/numeral.h"
#include "theta/key.h"
#include "theta/operand.h"
#include "theta/strings.h"
#include "theta/theta.h"

/* Keeps a function's variables out of its caller, which recurses or has a short common case. */
#define OWN_FRAME __attribute__((noinline))

static decimal compute_number(struct evaluation *run, const struct node *node);
static struct text compute_text(struct evaluation *run, const struct node *node, enum lane lane);
static decimal distance(struct evaluation *run, const struct node *node);
static enum truth truth_of(struct evaluation *run, const struct node *node);

void workspace_free(struct workspace *space)
{
    for (size_t lane = 0; lane < LANES; lane++) {
        buffer_free(&space->lanes[lane].buffers[0]);
        buffer_free(&space->lanes[lane].buffers[1]);
    }
    census_free(&space->census);
}

bool workspace_fail(const struct workspace *space, struct error *err)
{
    for (size_t lane = 0; lane < LANES; lane++)
        if (space->lanes[lane].buffers[0].failed || space->lanes[lane].buffers[1].failed)
            return fail_memory(err);
    return fail_system(err, "cannot load the C.UTF-8 locale, which lower() and upper() need for "
                            "text that is not ASCII; check that `locale -a` lists it");
}

static void note_fault(struct evaluation *run, enum fault fault, const struct node *culprit)
{
    if (run->fault == FAULT_NONE) {
        run->fault = fault;
        run->culprit = culprit;
    }
}

static inline decimal number_of(struct evaluation *run, const struct node *node)
{
    if (node->op == OP_OPERAND)
        return operand_number(run->operands[node->side], node->index);
    if (node->op == OP_CONSTANT)
        return node->value.number;
    return node->op == OP_DISTANCE ? distance(run, node) : compute_number(run, node);
}

static inline struct text text_in(struct evaluation *run, const struct node *node, enum lane lane)
{
    if (node->op != OP_COLUMN)
        return compute_text(run, node, lane);
    /* NOLINTNEXTLINE(clang-analyzer-core.NullDereference): the residual holds no column */
    struct text cell = run->space->cells[node->index];
    return text_is_null(cell, run->space->nulls) ? TEXT_NULL : cell;
}

static inline union value value_in(struct evaluation *run, const struct node *node, enum lane lane)
{
    if (node->type == TYPE_TEXT)
        return (union value){.text = text_in(run, node, lane)};
    if (node->type == TYPE_NUMBER)
        return (union value){.number = number_of(run, node)};
    return (union value){.truth = truth_of(run, node)};
}

/* Of text that is no number as it is read. */
static bool is_comma_number(struct text text)
{
    struct numeral numeral;
    return numeral_scan(text, ',', &numeral);
}

/* `source` is the node that wants the number. */
static enum decimal_result read_numeral(struct workspace *space, const struct node *source,
                                        struct text text, decimal *number)
{
    enum decimal_result result = decimal_parse(text, '.', number);
    if (!space->decimal_comma)
        return result;
    if (result == DECIMAL_NO_NUMBER) {
        result = decimal_parse(text, ',', number);
        space->points.comma |= result == DECIMAL_OK;
    } else if (result == DECIMAL_OK) {
        points_note(&space->points, text, node_first_column(source)->index, space->line);
    }
    return result;
}

static decimal convert(struct evaluation *run, const struct node *node)
{
    struct text text = text_in(run, node_arg(node, 0), LANE_NUMERAL);
    if (text.len == 0 && (node->sides || !text.ptr)) /* a blank cell, trimmed, is NULL too */
        return NUMBER_NULL;
    decimal number = NUMBER_NULL;
    enum decimal_result result = read_numeral(run->space, node, text, &number);
    if (result == DECIMAL_OK)
        return number;
    if (result == DECIMAL_OUT_OF_RANGE)
        note_fault(run, FAULT_HUGE_NUMBER, node);
    else
        note_fault(run, node->sides && is_comma_number(text) ? FAULT_COMMA : FAULT_NO_NUMBER, node);
    return NUMBER_NULL;
}

static inline decimal calculate(struct evaluation *run, const struct node *node, decimal a,
                                char sign, decimal b)
{
    if (a == NUMBER_NULL || b == NUMBER_NULL || (sign == '/' && b == decimal_make(0, 0)))
        return NUMBER_NULL;
    decimal result = NUMBER_NULL;
    bool in_range = sign == '-'   ? decimal_subtract(a, b, &result)
                    : sign == '+' ? decimal_add(a, b, &result)
                    : sign == '*' ? decimal_multiply(a, b, &result)
                                  : decimal_divide(a, b, &result);
    if (in_range)
        return result;
    note_fault(run, FAULT_OVERFLOW, node);
    return NUMBER_NULL;
}

/* Orders the two without a branch, which a processor could not predict. */
static decimal distance(struct evaluation *run, const struct node *node)
{
    const decimal pair[] = {number_of(run, node_arg(node, 0)), number_of(run, node_arg(node, 1))};
    bool ascending = pair[0] < pair[1];
    return calculate(run, node, pair[ascending], '-', pair[!ascending]);
}

static decimal compute_number(struct evaluation *run, const struct node *node)
{
    if (node->op == OP_NUM)
        return node_arg(node, 0)->type == TYPE_TEXT ? convert(run, node)
                                                    : number_of(run, node_arg(node, 0));
    decimal zero = decimal_make(0, 0);
    decimal number = number_of(run, node_arg(node, 0));
    if (node->op == OP_ABS && number >= zero)
        return number;
    if (node->op != OP_ARITHMETIC)
        return calculate(run, node, zero, '-', number);
    for (size_t i = 1; i < node->count; i++)
        number =
            calculate(run, node, number, node->args[i].sign, number_of(run, node_arg(node, i)));
    return number;
}

static struct text spell(struct evaluation *run, const struct node *node, enum lane lane)
{
    decimal number = number_of(run, node);
    if (number == NUMBER_NULL)
        return TEXT_NULL;
    char *start = run->numerals[lane];
    return (struct text){start, (size_t)(put_decimal(start, number) - start)};
}

/* The census sees to it that a number's code is never compared with text. */
static struct text rank(struct evaluation *run, const struct node *node, struct text cell,
                        enum lane lane)
{
    enum cell_kind *kind = &run->space->census.entries[node->index].current;
    *kind = cell.ptr ? CELL_TEXT : CELL_NULL;
    decimal number = NUMBER_NULL;
    enum decimal_result result =
        cell.ptr ? read_numeral(run->space, node, cell, &number) : DECIMAL_NO_NUMBER;
    if (result == DECIMAL_OUT_OF_RANGE)
        note_fault(run, FAULT_HUGE_NUMBER, node);
    if (result != DECIMAL_OK) {
        if (cell.ptr && is_comma_number(cell))
            *kind = CELL_COMMA_NUMBER;
        return cell;
    }
    *kind = CELL_NUMBER;
    char *start = run->numerals[lane];
    return (struct text){start, (size_t)(key_put_number(start, number) - start)};
}

static struct text set_case(struct evaluation *run, const struct node *node, struct text text,
                            enum lane lane)
{
    struct workspace *space = run->space;
    struct buffer *out = &space->lanes[lane].buffers[space->lanes[lane].turn ^= 1];
    if (string_set_case(text, node->op == OP_LOWER ? CASE_LOWER : CASE_UPPER, out))
        return buffer_text(out);
    note_fault(run, FAULT_SYSTEM, node);
    return TEXT_NULL;
}

static struct text compute_text(struct evaluation *run, const struct node *node, enum lane lane)
{
    if (node->op == OP_CONSTANT)
        return node->value.text;
    if (node->op == OP_OPERAND)
        return operand_text(run->operands[node->side], node->index);
    if (node_arg(node, 0)->type == TYPE_NUMBER)
        return spell(run, node_arg(node, 0), lane);
    struct text text = text_in(run, node_arg(node, 0), lane);
    if (node->op == OP_RANK)
        return rank(run, node, text, lane);
    if (!text.ptr || node->op == OP_TEXT)
        return text;
    return node->op == OP_TRIM ? string_trim(text) : set_case(run, node, text, lane);
}

static inline enum truth truth_if(bool holds)
{
    return holds ? TRUTH_TRUE : TRUTH_FALSE;
}

/* `order` is -1, 0 or 1. */
static inline enum truth judge(const struct node *node, int order)
{
    return truth_if(node->outcomes >> (order + 1) & 1);
}

OWN_FRAME static enum truth compare(struct evaluation *run, const struct node *node)
{
    enum type type = node_arg(node, 0)->type;
    union value a = value_in(run, node_arg(node, 0), LANE_FIRST);
    union value b = value_in(run, node_arg(node, 1), LANE_SECOND);
    bool a_null = value_is_null(type, a);
    bool b_null = value_is_null(type, b);
    if (a_null || b_null)
        return node->op == OP_DISTINCT ? truth_if(a_null != b_null) : TRUTH_NULL;
    if (node->op == OP_LIKE)
        return truth_if(string_like(a.text, b.text));
    int order = value_compare(type, a, b);
    return node->op == OP_DISTINCT ? truth_if(order != 0) : judge(node, (order > 0) - (order < 0));
}

OWN_FRAME static enum truth compare_numbers(struct evaluation *run, const struct node *node)
{
    decimal a = number_of(run, node_arg(node, 0));
    decimal b = number_of(run, node_arg(node, 1));
    return a == NUMBER_NULL || b == NUMBER_NULL ? TRUTH_NULL : judge(node, (a > b) - (a < b));
}

static inline enum truth compare_operands(const char *const operands[SIDES],
                                          const struct node *node)
{
    const struct node *left = node_arg(node, 0);
    const struct node *right = node_arg(node, 1);
    struct text_slot a = operand_slot(operands[left->side], left->index);
    struct text_slot b = operand_slot(operands[right->side], right->index);
    if (a.len == OPERAND_NULL || b.len == OPERAND_NULL)
        return TRUTH_NULL;
    uint64_t a_head = __builtin_bswap64(load_word(a.head));
    uint64_t b_head = __builtin_bswap64(load_word(b.head));
    if (a_head != b_head)
        return judge(node, (a_head > b_head) - (a_head < b_head));
    if (a.len <= OPERAND_HEAD || b.len <= OPERAND_HEAD)
        return judge(node, (a.len > b.len) - (a.len < b.len));
    int order = text_compare(operand_text(operands[left->side], left->index),
                             operand_text(operands[right->side], right->index));
    return judge(node, (order > 0) - (order < 0));
}

OWN_FRAME static enum truth compare_texts(const struct evaluation *run, const struct node *node)
{
    return compare_operands(run->operands, node);
}

/* AND, which one FALSE decides, or OR, which one TRUE does. */
static enum truth connect(struct evaluation *run, const struct node *node, enum truth decisive)
{
    enum truth result = truth_if(decisive == TRUTH_FALSE);
    for (size_t i = 0; i < node->count && (result != decisive || run->space); i++) {
        enum truth truth = truth_of(run, node_arg(node, i));
        if (result != decisive && (truth == decisive || truth == TRUTH_NULL))
            result = truth;
    }
    return result;
}

OWN_FRAME static enum truth scan_list(struct evaluation *run, const struct node *node)
{
    enum type type = node_arg(node, 0)->type;
    union value subject = value_in(run, node_arg(node, 0), LANE_FIRST);
    enum truth result = TRUTH_FALSE;
    for (size_t i = 1; i < node->count && (result != TRUTH_TRUE || run->space); i++) {
        union value item = value_in(run, node_arg(node, i), LANE_SECOND);
        if (value_is_null(type, subject) || value_is_null(type, item))
            result = result == TRUTH_TRUE ? TRUTH_TRUE : TRUTH_NULL;
        else if (value_compare(type, subject, item) == 0)
            result = TRUTH_TRUE;
    }
    return result;
}

OWN_FRAME static enum truth search_list(struct evaluation *run, const struct node *node)
{
    enum type type = node_arg(node, 0)->type;
    union value subject = value_in(run, node_arg(node, 0), LANE_FIRST);
    if (value_is_null(type, subject))
        return TRUTH_NULL;
    for (size_t low = 1, high = node->count; low < high;) {
        size_t middle = low + (high - low) / 2;
        int order = value_compare(type, subject, node_arg(node, middle)->value);
        if (order == 0)
            return TRUTH_TRUE;
        if (order < 0)
            high = middle;
        else
            low = middle + 1;
    }
    return TRUTH_FALSE;
}

OWN_FRAME static enum truth is_null(struct evaluation *run, const struct node *node)
{
    return truth_if(value_is_null(node->type, value_in(run, node, LANE_FIRST)));
}

static enum truth truth_of(struct evaluation *run, const struct node *node)
{
    switch (node->op) {
    case OP_CONSTANT:
        return node->value.truth;
    case OP_OPERAND:
        return operand_truth(run->operands[node->side], node->index);
    case OP_AND:
        return connect(run, node, TRUTH_FALSE);
    case OP_OR:
        return connect(run, node, TRUTH_TRUE);
    case OP_NOT:
        return (enum truth)(TRUTH_TRUE - truth_of(run, node_arg(node, 0)));
    case OP_COMPARE_OPERANDS:
        return compare_texts(run, node);
    case OP_COMPARE_NUMBERS:
        return compare_numbers(run, node);
    case OP_IS_NULL:
        return is_null(run, node_arg(node, 0));
    case OP_IN:
        return scan_list(run, node);
    case OP_IN_SORTED:
        return search_list(run, node);
    default:
        return compare(run, node);
    }
}

union value evaluate(struct evaluation *run, const struct node *node)
{
    return value_in(run, node, LANE_FIRST);
}

OWN_FRAME static enum theta_verdict match_tree(const struct node *residual, const char *r_operands,
                                               const char *s_operands)
{
    struct evaluation run;
    evaluation_start(&run, NULL);
    run.operands[SIDE_R] = r_operands;
    run.operands[SIDE_S] = s_operands;
    enum truth truth = residual->op == OP_COMPARE_NUMBERS ? compare_numbers(&run, residual)
                                                          : truth_of(&run, residual);
    if (run.fault != FAULT_NONE)
        return THETA_OVERFLOW;
    return truth == TRUTH_TRUE ? THETA_YES : THETA_NO;
}

enum theta_verdict theta_match(const struct theta *theta, const char *r_operands,
                               const char *s_operands)
{
    const struct node *residual = theta->residual;
    if (!residual)
        return THETA_YES;
    if (residual->op != OP_COMPARE_OPERANDS)
        return match_tree(residual, r_operands, s_operands);
    const char *operands[SIDES] = {r_operands, s_operands};
    return compare_operands(operands, residual) == TRUTH_TRUE ? THETA_YES : THETA_NO;
}
