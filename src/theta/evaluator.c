/* Walks the tree, with one function for each type, so that values travel in registers. A pair of
 * rows needs no memory but the stack: all that could need more was done for each row alone. */
#include "theta/evaluator.h"

#include "base/numeral.h"
#include "theta/arithmetic.h"
#include "theta/chance_number.h"
#include "theta/functions.h"
#include "theta/key.h"
#include "theta/operand.h"
#include "theta/strings.h"
#include "theta/time_values.h"

/* Keeps a function's variables out of its caller, which recurses or has a short common case. */
#define OWN_FRAME __attribute__((noinline))

typedef decimal number_rule(struct evaluation *eval, const struct expr *node);
static number_rule compute_number, distance, call_on_number;
static struct text compute_text(struct evaluation *eval, const struct expr *node,
                                enum temporary temp);
static enum truth truth_of(struct evaluation *eval, const struct expr *node);

bool workspace_init(struct workspace *space, const struct schema *schema, enum side side,
                    const struct profile *profile, struct error *err)
{
    *space = (struct workspace){
        .side = side, .nulls = schema->nulls, .decimal_comma = schema->decimal_mark == ','};
    return profile_copy(&space->profile, profile, err);
}

void workspace_free(struct workspace *space)
{
    for (size_t temp = 0; temp < TEMPS; temp++) {
        buffer_free(&space->temps[temp].pair[0]);
        buffer_free(&space->temps[temp].pair[1]);
    }
    profile_free(&space->profile);
}

bool workspace_fail(const struct workspace *space, struct error *err)
{
    for (size_t temp = 0; temp < TEMPS; temp++)
        if (space->temps[temp].pair[0].failed || space->temps[temp].pair[1].failed)
            return fail_memory(err);
    return fail_system(err, "cannot load the C.UTF-8 locale, which lower() and upper() need for "
                            "text that is not ASCII; check that `locale -a` lists it");
}

static void note_fault(struct evaluation *eval, enum fault fault, const struct expr *culprit)
{
    if (eval->fault == FAULT_NONE) {
        eval->fault = fault;
        eval->culprit = culprit;
    }
}

static inline decimal number_of(struct evaluation *eval, const struct expr *node)
{
    if (node->kind == EXPR_OPERAND)
        return operand_number(eval->operands[node->side], node->index);
    if (node->kind == EXPR_CONSTANT)
        return node->value.number;
    if (node->kind == EXPR_DISTANCE)
        return distance(eval, node);
    return node->kind == EXPR_CALL ? call_on_number(eval, node) : compute_number(eval, node);
}

static inline struct text text_in(struct evaluation *eval, const struct expr *node,
                                  enum temporary temp)
{
    if (node->kind != EXPR_COLUMN)
        return compute_text(eval, node, temp);
    /* NOLINTNEXTLINE(clang-analyzer-core.NullDereference): the residual holds no column */
    struct text cell = eval->space->row.cells[node->index];
    return text_is_null(cell, eval->space->nulls) ? TEXT_NULL : cell;
}

static inline union value value_in(struct evaluation *eval, const struct expr *node,
                                   enum temporary temp)
{
    if (node->type == TYPE_TEXT)
        return (union value){.text = text_in(eval, node, temp)};
    if (node->type == TYPE_NUMBER)
        return (union value){.number = number_of(eval, node)};
    return (union value){.truth = truth_of(eval, node)};
}

/* Of text that is no number as it is read. */
static bool is_comma_number(struct text text)
{
    struct numeral numeral;
    return numeral_scan(text, ',', &numeral);
}

/* `node` is the one that wants the number. */
static enum decimal_result read_numeral(struct evaluation *eval, const struct expr *node,
                                        struct text text, decimal *number)
{
    struct workspace *space = eval->space;
    enum decimal_result result = decimal_parse(text, '.', number);
    if (space->decimal_comma && result == DECIMAL_NO_NUMBER) {
        result = decimal_parse(text, ',', number);
        space->profile.marks[space->side].comma |= result == DECIMAL_OK;
    } else if (space->decimal_comma && result == DECIMAL_OK) {
        profile_note_point(&space->profile, expr_first_column(node), text, space->row.line);
    }
    if (result == DECIMAL_OUT_OF_RANGE)
        note_fault(eval, FAULT_HUGE_NUMBER, node);
    return result;
}

static decimal convert(struct evaluation *eval, const struct expr *node)
{
    struct text text = text_in(eval, expr_arg(node, 0), TEMP_NUMERAL);
    if (text.len == 0 && (node->sides || !text.ptr)) /* a blank cell, trimmed, is NULL too */
        return NUMBER_NULL;
    decimal number = NUMBER_NULL;
    enum decimal_result result = read_numeral(eval, node, text, &number);
    if (result == DECIMAL_OK)
        return number;
    if (result == DECIMAL_NO_NUMBER)
        note_fault(eval, node->sides && is_comma_number(text) ? FAULT_COMMA : FAULT_NO_NUMBER,
                   node);
    return NUMBER_NULL;
}

static inline decimal calculate(struct evaluation *eval, const struct expr *node, decimal a,
                                char sign, decimal b)
{
    decimal result = NUMBER_NULL;
    if (calculate_number(a, sign, b, &result))
        return result;
    note_fault(eval, FAULT_OVERFLOW, node);
    return NUMBER_NULL;
}

/* Orders the two without a branch, which a processor could not predict. */
static decimal distance(struct evaluation *eval, const struct expr *node)
{
    const decimal pair[] = {number_of(eval, expr_arg(node, 0)), number_of(eval, expr_arg(node, 1))};
    bool ascending = pair[0] < pair[1];
    return calculate(eval, node, pair[ascending], '-', pair[!ascending]);
}

OWN_FRAME static decimal call_on_number(struct evaluation *eval, const struct expr *node)
{
    decimal number = number_of(eval, expr_arg(node, 0));
    decimal result = NUMBER_NULL;
    if (number == NUMBER_NULL || node->function->of_number(number, &result))
        return result;
    note_fault(eval, FAULT_OVERFLOW, node);
    return NUMBER_NULL;
}

static decimal overlap(struct evaluation *eval, const struct expr *node)
{
    decimal ts =
        decimal_max(number_of(eval, expr_arg(node, 0)), number_of(eval, expr_arg(node, 2)));
    decimal te =
        decimal_min(number_of(eval, expr_arg(node, 1)), number_of(eval, expr_arg(node, 3)));
    return ts < te ? calculate(eval, node, te, '-', ts) : decimal_make(0, 0);
}

OWN_FRAME static decimal move(struct evaluation *eval, const struct expr *node)
{
    decimal time = number_of(eval, expr_arg(node, 0));
    decimal months = number_of(eval, expr_arg(node, 1 + PART_MONTHS));
    decimal days = number_of(eval, expr_arg(node, 1 + PART_DAYS));
    if (number_is_finite(months) && decimal_fraction(months) != 0)
        note_fault(eval, FAULT_PART_OF_MONTH, node);
    else if (move_on_calendar(node->scale, months, days, &time))
        return time;
    note_fault(eval, FAULT_OVERFLOW, node);
    return NUMBER_NULL;
}

OWN_FRAME static decimal convert_to_time(struct evaluation *eval, const struct expr *node)
{
    struct text text = text_in(eval, expr_arg(node, 0), TEMP_NUMERAL);
    decimal time = NUMBER_NULL;
    if (text.len == 0 || read_time_of_fact(node->scale, text, &time))
        return time;
    note_fault(eval, FAULT_NO_TIME, node);
    return NUMBER_NULL;
}

/* The numbers that a condition on facts alone never has. */
OWN_FRAME static decimal compute_time(struct evaluation *eval, const struct expr *node)
{
    if (node->kind == EXPR_OVERLAP)
        return overlap(eval, node);
    if (node->kind == EXPR_MOVE)
        return move(eval, node);
    if (node->kind == EXPR_TIME)
        return convert_to_time(eval, node);
    const struct row_values *row = &eval->space->row;
    if (node->kind == EXPR_CHANCE)
        return number_of_chance(row->chance);
    /* NOLINTNEXTLINE(clang-analyzer-core.NullDereference): the residual holds no bound */
    return node->kind == EXPR_START ? row->ts : row->te;
}

static decimal compute_number(struct evaluation *eval, const struct expr *node)
{
    if (node->kind != EXPR_ARITHMETIC && node->kind != EXPR_NUM && node->kind != EXPR_NEGATE)
        return compute_time(eval, node);
    if (node->kind == EXPR_NUM && expr_arg(node, 0)->type == TYPE_TEXT)
        return convert(eval, node);
    decimal number = number_of(eval, expr_arg(node, 0));
    if (node->kind == EXPR_NEGATE)
        return calculate(eval, node, decimal_make(0, 0), '-', number);
    for (size_t i = 1; i < node->count; i++)
        number =
            calculate(eval, node, number, node->args[i].sign, number_of(eval, expr_arg(node, i)));
    return number;
}

static struct text spell(struct evaluation *eval, const struct expr *node, enum temporary temp)
{
    decimal number = number_of(eval, node);
    if (!number_is_finite(number))
        return TEXT_NULL;
    char *start = eval->numerals[temp];
    return text_between(start, put_decimal(start, number));
}

/* The profile sees to it that a number's code is never compared with text. */
static struct text order_key(struct evaluation *eval, const struct expr *node, struct text cell,
                             enum temporary temp)
{
    enum cell_type *type = &eval->space->profile.columns[node->index].current;
    decimal number = NUMBER_NULL;
    if (!cell.ptr || read_numeral(eval, node, cell, &number) != DECIMAL_OK) {
        *type = !cell.ptr ? CELL_NULL : is_comma_number(cell) ? CELL_COMMA_NUMBER : CELL_TEXT;
        return cell;
    }
    *type = CELL_NUMBER;
    char *start = eval->numerals[temp];
    return text_between(start, key_put_number(start, number));
}

static struct text call_on_text(struct evaluation *eval, const struct expr *node, struct text text,
                                enum temporary temp)
{
    struct text_buffers *buffers = &eval->space->temps[temp];
    struct buffer *out = &buffers->pair[buffers->spare];
    struct text result = node->function->of_text(text, out);
    if (!result.ptr)
        note_fault(eval, FAULT_SYSTEM, node);
    buffers->spare ^= result.ptr == out->data;
    return result;
}

static struct text compute_text(struct evaluation *eval, const struct expr *node,
                                enum temporary temp)
{
    if (node->kind == EXPR_CONSTANT)
        return node->value.text;
    if (node->kind == EXPR_OPERAND)
        return operand_text(eval->operands[node->side], node->index);
    if (expr_arg(node, 0)->type == TYPE_NUMBER)
        return spell(eval, expr_arg(node, 0), temp);
    struct text text = text_in(eval, expr_arg(node, 0), temp);
    if (node->kind == EXPR_ORDER_KEY)
        return order_key(eval, node, text, temp);
    return text.ptr && node->kind == EXPR_CALL ? call_on_text(eval, node, text, temp) : text;
}

OWN_FRAME static enum truth compare(struct evaluation *eval, const struct expr *node)
{
    enum type type = expr_arg(node, 0)->type;
    union value a = value_in(eval, expr_arg(node, 0), TEMP_FIRST);
    union value b = value_in(eval, expr_arg(node, 1), TEMP_SECOND);
    bool a_null = value_is_null(type, a);
    bool b_null = value_is_null(type, b);
    if (a_null || b_null)
        return node->kind == EXPR_DISTINCT ? truth_if(a_null != b_null) : TRUTH_NULL;
    if (node->kind == EXPR_LIKE)
        return truth_if(string_like(a.text, b.text));
    int order = value_compare(type, a, b);
    return node->kind == EXPR_DISTINCT ? truth_if(order != 0)
                                       : truth_of_order(node, (order > 0) - (order < 0));
}

OWN_FRAME static enum truth compare_numbers(struct evaluation *eval, const struct expr *node)
{
    decimal a = number_of(eval, expr_arg(node, 0));
    decimal b = number_of(eval, expr_arg(node, 1));
    return a == NUMBER_NULL || b == NUMBER_NULL ? TRUTH_NULL
                                                : truth_of_order(node, (a > b) - (a < b));
}

OWN_FRAME static enum truth compare_texts(const struct evaluation *eval, const struct expr *node)
{
    return compare_operands(eval->operands, node);
}

/* AND, which one FALSE decides, or OR, which one TRUE does. */
static enum truth connect(struct evaluation *eval, const struct expr *node, enum truth decisive)
{
    enum truth result = truth_if(decisive == TRUTH_FALSE);
    for (size_t i = 0; i < node->count && (result != decisive || eval->space); i++) {
        enum truth truth = truth_of(eval, expr_arg(node, i));
        if (result != decisive && (truth == decisive || truth == TRUTH_NULL))
            result = truth;
    }
    return result;
}

OWN_FRAME static enum truth scan_list(struct evaluation *eval, const struct expr *node)
{
    enum type type = expr_arg(node, 0)->type;
    union value subject = value_in(eval, expr_arg(node, 0), TEMP_FIRST);
    enum truth result = TRUTH_FALSE;
    for (size_t i = 1; i < node->count && (result != TRUTH_TRUE || eval->space); i++) {
        union value item = value_in(eval, expr_arg(node, i), TEMP_SECOND);
        if (value_is_null(type, subject) || value_is_null(type, item))
            result = result == TRUTH_TRUE ? TRUTH_TRUE : TRUTH_NULL;
        else if (value_compare(type, subject, item) == 0)
            result = TRUTH_TRUE;
    }
    return result;
}

OWN_FRAME static enum truth search_list(struct evaluation *eval, const struct expr *node)
{
    enum type type = expr_arg(node, 0)->type;
    union value subject = value_in(eval, expr_arg(node, 0), TEMP_FIRST);
    if (value_is_null(type, subject))
        return TRUTH_NULL;
    for (size_t low = 1, high = node->count; low < high;) {
        size_t middle = low + (high - low) / 2;
        int order = value_compare(type, subject, expr_arg(node, middle)->value);
        if (order == 0)
            return TRUTH_TRUE;
        if (order < 0)
            high = middle;
        else
            low = middle + 1;
    }
    return TRUTH_FALSE;
}

OWN_FRAME static enum truth is_null(struct evaluation *eval, const struct expr *node)
{
    return truth_if(value_is_null(node->type, value_in(eval, node, TEMP_FIRST)));
}

static enum truth truth_of(struct evaluation *eval, const struct expr *node)
{
    switch (node->kind) {
    case EXPR_CONSTANT:
        return node->value.truth;
    case EXPR_OPERAND:
        return operand_truth(eval->operands[node->side], node->index);
    case EXPR_AND:
        return connect(eval, node, TRUTH_FALSE);
    case EXPR_OR:
        return connect(eval, node, TRUTH_TRUE);
    case EXPR_NOT:
        return (enum truth)(TRUTH_TRUE - truth_of(eval, expr_arg(node, 0)));
    case EXPR_COMPARE_OPERANDS:
        return compare_texts(eval, node);
    case EXPR_COMPARE_NUMBERS:
        return compare_numbers(eval, node);
    case EXPR_IS_NULL:
        return is_null(eval, expr_arg(node, 0));
    case EXPR_IN:
        return scan_list(eval, node);
    case EXPR_IN_SORTED:
        return search_list(eval, node);
    default:
        return compare(eval, node);
    }
}

union value evaluate(struct evaluation *eval, const struct expr *node)
{
    return value_in(eval, node, TEMP_FIRST);
}

enum truth evaluate_condition(struct evaluation *eval, const struct expr *node)
{
    return node->kind == EXPR_COMPARE_NUMBERS ? compare_numbers(eval, node) : truth_of(eval, node);
}
