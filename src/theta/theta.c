/* Compiles θ, applies it to pairs of rows, and puts it in words. expr.h lists the stages. */
#include "theta/theta.h"

#include "theta/evaluator.h"
#include "theta/key.h"
#include "theta/lexer.h"
#include "theta/operand.h"
#include "theta/planner.h"
#include "theta/resolver.h"

#include <stdlib.h>

static struct theta *theta_new(schema_pair schemas, struct error *err)
{
    struct theta *theta = allocate(sizeof *theta, err);
    if (theta)
        *theta = (struct theta){
            .option = "--on", .scope = BOTH_SIDES, .schemas = {schemas[SIDE_R], schemas[SIDE_S]}};
    return theta;
}

static bool plan_using(struct theta *theta, struct text_list using, struct error *err)
{
    for (size_t i = 0; i < using.count; i++) {
        struct text list = using.items[i];
        do {
            size_t columns[SIDES];
            if (!resolve_next_pair(theta->schemas, &list, columns, err) ||
                !plan_columns(theta, columns, err))
                return false;
        } while (list.ptr);
    }
    theta->using_count = theta->part_count;
    return true;
}

struct theta *theta_compile(struct text_list using, struct text_list on,
                            const struct schema *const schemas[SIDES], struct error *err)
{
    if (using.count == 0 && on.count == 0) {
        suggest_condition(schemas, err);
        return NULL;
    }
    struct theta *theta = theta_new(schemas, err);
    if (theta && plan_using(theta, using, err) && plan_conditions(theta, on, err))
        return theta;
    theta_free(theta);
    return NULL;
}

struct theta *theta_of_columns(const size_t *const columns[SIDES], size_t count,
                               const struct schema *const schemas[SIDES], struct error *err)
{
    struct theta *theta = theta_new(schemas, err);
    if (!theta)
        return NULL;
    theta->nulls_match = true;
    for (size_t i = 0; i < count; i++) {
        const size_t pair[SIDES] = {columns[SIDE_R][i], columns[SIDE_S][i]};
        if (!plan_columns(theta, pair, err)) {
            theta_free(theta);
            return NULL;
        }
    }
    return theta;
}

bool theta_carry_numbers(struct theta *theta, const size_t *columns, size_t count,
                         struct error *err)
{
    theta->option = "--sum";
    theta->carries_numbers = true;
    for (size_t i = 0; i < count; i++)
        if (!plan_carried_number(theta, columns[i], err))
            return false;
    return true;
}

decimal theta_carried_number(const char *operands, size_t index)
{
    decimal number = operand_number(operands, index * OPERAND_SIZE);
    return number == NUMBER_NULL ? decimal_make(0, 0) : number;
}

void theta_release(struct theta *theta)
{
    free(theta->operands[SIDE_R].items);
    free(theta->operands[SIDE_S].items);
    free(theta->parts);
    free(theta->rows_read[SIDE_R]);
    free(theta->rows_read[SIDE_S]);
    buffer_free(&theta->residual_text);
    buffer_free(&theta->one_sided_text);
    buffer_free(&theta->boxed_text);
    profile_free(&theta->profile);
    arena_free(&theta->arena);
}

void theta_free(struct theta *theta)
{
    if (theta)
        theta_release(theta);
    free(theta);
}

size_t theta_using_count(const struct theta *theta)
{
    return theta->using_count;
}

size_t theta_using_column(const struct theta *theta, size_t pair, enum side side)
{
    return theta->parts[pair].of[side]->index;
}

bool theta_has_key(const struct theta *theta)
{
    return theta->part_count > 0;
}

bool theta_has_residual(const struct theta *theta)
{
    return theta->residual != NULL;
}

bool theta_tests_pairs(const struct theta *theta)
{
    return theta->tests_pairs;
}

bool theta_tests_rows(const struct theta *theta, enum side side)
{
    return theta->own_tests[side] != NULL;
}

bool theta_suits_boxes(const struct theta *theta)
{
    return theta->boxed_text.len > 0;
}

bool theta_key_reads(const struct theta *theta, enum side side, size_t column)
{
    for (size_t i = 0; i < theta->part_count; i++)
        if (expr_reads(theta->parts[i].of[side], column))
            return true;
    return false;
}

bool theta_reads(const struct theta *theta, enum side side, size_t column)
{
    for (size_t i = 0; i < theta->operands[side].count; i++)
        if (expr_reads(theta->operands[side].items[i].node, column))
            return true;
    return theta_key_reads(theta, side, column);
}

struct profile *theta_profile(struct theta *theta)
{
    return &theta->profile;
}

bool theta_check_types(const struct theta *theta, struct error *err)
{
    return profile_check(&theta->profile, theta->option, theta->schemas, err);
}

__attribute__((noinline)) static enum theta_verdict
match_tree(const struct expr *residual, const char *r_operands, const char *s_operands)
{
    struct evaluation eval;
    evaluation_start(&eval, NULL);
    eval.operands[SIDE_R] = r_operands;
    eval.operands[SIDE_S] = s_operands;
    enum truth truth = evaluate_condition(&eval, residual);
    if (eval.fault != FAULT_NONE)
        return THETA_OVERFLOW;
    return truth == TRUTH_TRUE ? THETA_YES : THETA_NO;
}

enum theta_verdict theta_match(const struct theta *theta, const char *r_operands,
                               const char *s_operands)
{
    const struct expr *residual = theta->residual;
    if (!residual)
        return THETA_YES;
    if (residual->kind != EXPR_COMPARE_OPERANDS)
        return match_tree(residual, r_operands, s_operands);
    const char *operands[SIDES] = {r_operands, s_operands};
    return compare_operands(operands, residual) == TRUTH_TRUE ? THETA_YES : THETA_NO;
}

bool theta_admits(const struct theta *theta, enum side side, const char *operands)
{
    const struct expr *test = theta->own_tests[side];
    enum truth truth = test ? operand_truth(operands, test->index) : TRUTH_TRUE;
    /* NULL does not end an AND, so what follows it may still overflow. */
    return truth == TRUTH_TRUE || (truth == TRUTH_NULL && theta->calculates);
}

void theta_show_part(const struct theta *theta, size_t part, enum side side, struct buffer *out)
{
    const struct expr *node = theta->parts[part].of[side];
    if (node->kind != EXPR_COLUMN) {
        lexer_append_safely(out, node->span.text, 0);
        return;
    }
    struct text name = theta->schemas[node->side]->names[node->index];
    const char *quote = lexer_is_plain(name) ? "" : "\"";
    buffer_printf(out, "%s.%s", node->side == SIDE_R ? "r" : "s", quote);
    lexer_append_safely(out, name, *quote);
    buffer_append(out, text_of(quote));
}

void theta_show_residual(const struct theta *theta, const char *none, struct buffer *out)
{
    const struct time_unit *r = theta->bare_units[SIDE_R];
    const struct time_unit *s = theta->bare_units[SIDE_S];
    struct text text = buffer_text(&theta->residual_text);
    lexer_append_safely(out, text.len > 0 ? text : text_of(none), 0);
    if (r && s && r != s)
        buffer_printf(out, " (a bare length counts %ss beside R and %ss beside S)", r->word,
                      s->word);
    else if (r || s)
        buffer_printf(out, " (a bare length counts %ss)", (r ? r : s)->word);
}

static void explain_conjuncts(const char *title, const struct buffer *conjuncts, struct buffer *out)
{
    if (conjuncts->len == 0)
        return;
    buffer_printf(out, "  %s: ", title);
    lexer_append_safely(out, buffer_text(conjuncts), 0);
    buffer_append_char(out, '\n');
}

void theta_explain(const struct theta *theta, struct buffer *out)
{
    static const char *const types[] = {
        [TYPE_TRUTH] = "truth", [TYPE_NUMBER] = "number", [TYPE_TEXT] = "text"};
    buffer_append(out, text_of(theta->part_count > 0 ? "sort key: " : "sort key: none"));
    for (size_t i = 0; i < theta->part_count; i++) {
        const struct key_part *part = &theta->parts[i];
        buffer_append(out, text_of(i > 0 ? ", " : ""));
        theta_show_part(theta, i, SIDE_R, out);
        buffer_append(out, TEXT(" = "));
        theta_show_part(theta, i, SIDE_S, out);
        buffer_printf(out, " (%s)", types[part->of[SIDE_R]->type]);
    }
    buffer_append(out, TEXT("\nresidual: "));
    theta_show_residual(theta, "none", out);
    buffer_append_char(out, '\n');
    explain_conjuncts("decided once for each row", &theta->one_sided_text, out);
    explain_conjuncts("indexed if many rows overlap", &theta->boxed_text, out);
}

static void append_value(struct buffer *out, enum type type, union value value)
{
    char numeral[DECIMAL_TEXT_MAX + PADDING];
    if (value_is_null(type, value))
        buffer_append(out, TEXT("NULL"));
    else if (type == TYPE_TEXT)
        buffer_printf(out, "'%s'", show(value.text).text);
    else if (type == TYPE_TRUTH)
        buffer_append(out, text_of(value.truth == TRUTH_TRUE ? "true" : "false"));
    else
        buffer_append(out, text_between(numeral, put_decimal(numeral, value.number)));
}

size_t theta_part_count(const struct theta *theta)
{
    return theta->part_count;
}

static union value take_value(const struct theta *theta, size_t part, struct text *key,
                              struct buffer *scratch)
{
    if (part + 1 < theta->part_count || !theta->ends_raw)
        return key_take(key, theta->parts[part].of[SIDE_R]->type, scratch);
    return (union value){.text = key->len > 0 ? *key : TEXT_NULL};
}

bool theta_take_part(const struct theta *theta, size_t part, struct text *key,
                     struct buffer *scratch, struct text *out)
{
    const char *start = key->ptr;
    union value value = take_value(theta, part, key, scratch);
    bool is_text = theta->parts[part].of[SIDE_R]->type == TYPE_TEXT;
    if (!is_text)
        *out = text_between(start, key->ptr);
    else
        *out = value.text.ptr ? value.text : (struct text){start, 0};
    return is_text;
}

void theta_show_key(const struct theta *theta, struct text key, struct buffer *out)
{
    struct buffer scratch = {0};
    if (theta->part_count != 1)
        buffer_append_char(out, '(');
    for (size_t i = 0; i < theta->part_count; i++) {
        buffer_append(out, text_of(i > 0 ? ", " : ""));
        append_value(out, theta->parts[i].of[SIDE_R]->type, take_value(theta, i, &key, &scratch));
    }
    if (theta->part_count != 1)
        buffer_append_char(out, ')');
    out->failed |= scratch.failed;
    buffer_free(&scratch);
}
