/* Walks the parsed tree. A name means a bound if no column that might be a fact has it, and a
 * column of times has it or it is ts or te. */
#include "theta/time_use.h"

#include "base/utf8.h"
#include "theta/grammar.h"
#include "theta/lexer.h"
#include "theta/resolver.h"
#include "time/spelling.h"
#include "time/timescale.h"

struct survey {
    const struct timed_columns *inputs;
    struct time_use *use;
    struct buffer qualifier, name;
};

/* In the order in which they come first. */
enum referent { MEANS_NOTHING, MEANS_BOUND, MEANS_FACT };

static bool gives_times(const struct timed_columns *input, size_t column)
{
    for (size_t i = 0; i < input->time_count; i++)
        if (input->times[i] == column)
            return true;
    return false;
}

static enum referent referent_in(const struct timed_columns *input, struct text name)
{
    struct error unheard;
    size_t column = 0;
    if (schema_find(input->schema, name, "", &column, &unheard))
        return gives_times(input, column) ? MEANS_BOUND : MEANS_FACT;
    return text_equal_any_case(name, TEXT("ts")) || text_equal_any_case(name, TEXT("te"))
               ? MEANS_BOUND
               : MEANS_NOTHING;
}

static bool is_bound(struct survey *survey, const struct expr *column)
{
    const struct schema *r = survey->inputs[SIDE_R].schema;
    const struct schema *s = survey->inputs[SIDE_S].schema;
    buffer_clear(&survey->qualifier);
    buffer_clear(&survey->name);
    lexer_unquote(column->qualifier, &survey->qualifier);
    lexer_unquote(column->name, &survey->name);
    unsigned sides = r && s && column->qualifier.len > 0
                         ? sides_of_qualifier((schema_pair){r, s}, buffer_text(&survey->qualifier))
                         : BOTH_SIDES;
    enum referent first = MEANS_NOTHING;
    for (enum side side = SIDE_R; side < SIDES; side++) {
        enum referent referent =
            sides & side_bit(side) && survey->inputs[side].schema
                ? referent_in(&survey->inputs[side], buffer_text(&survey->name))
                : MEANS_NOTHING;
        first = referent > first ? referent : first;
    }
    return first == MEANS_BOUND;
}

/* Of text that meets a time or a length. */
static void note_literal(struct time_use *use, struct text text)
{
    struct moment moment;
    struct length length;
    text = trim_blanks(text);
    drop_prefix(&text, TEXT("-"));
    if (length_parse(text, '.', &length)) {
        use->unit |= !length.bare;
        use->splits_days |= !length.bare && length_splits_days(&length);
    } else if (spelling_read(text, ORDER_EITHER, &moment)) {
        use->calendar |= moment.kind != TIME_CLOCK;
    }
}

/* Of a number that meets a time or a length, unless it scales that. */
static void note_number(struct time_use *use, const struct expr *parent, const struct expr *number)
{
    bool scales =
        parent->kind == EXPR_ARITHMETIC && strchr("*/", parent->args[parent->count - 1].sign);
    if (!scales && use->round_length.len == 0 &&
        is_round_length(&(struct length){.amount = number->value.number, .bare = true}))
        use->round_length = number->span.text;
}

/* Returns whether the node is a time or a length, or is worked out from one. */
static bool survey_node(struct survey *survey, const struct expr *node)
{
    if (node->kind == EXPR_COLUMN)
        return is_bound(survey, node);
    bool is_length = node->kind == EXPR_INTERVAL || node->kind == EXPR_OVERLAP;
    bool timed = is_length || node->kind == EXPR_TIME;
    for (size_t i = 0; i < node->count; i++)
        timed |= survey_node(survey, expr_arg(node, i));
    for (size_t i = 0; timed && i < node->count; i++) {
        const struct expr *operand = expr_arg(node, i);
        survey->use->literal |= operand->kind == EXPR_CONSTANT;
        if (operand->kind == EXPR_CONSTANT && operand->type == TYPE_TEXT)
            note_literal(survey->use, operand->value.text);
        if (operand->kind == EXPR_CONSTANT && operand->type == TYPE_NUMBER)
            note_number(survey->use, node, operand);
    }
    survey->use->length |= is_length || (timed && node->kind == EXPR_ARITHMETIC);
    return timed && node->type != TYPE_TRUTH;
}

bool time_use_add(struct time_use *use, struct text_list conditions,
                  const struct timed_columns inputs[SIDES], struct error *err)
{
    struct survey survey = {.inputs = inputs, .use = use};
    struct arena arena = {0};
    bool enough = true;
    for (size_t i = 0; enough && i < conditions.count; i++) {
        struct error unheard;
        const struct expr *root = parse_theta(&arena, "", conditions.items[i], &unheard);
        if (root)
            survey_node(&survey, root);
        enough = (root || unheard.kind == ERROR_USAGE) && !survey.qualifier.failed &&
                 !survey.name.failed;
    }
    arena_free(&arena);
    buffer_free(&survey.qualifier);
    buffer_free(&survey.name);
    return enough || fail_memory(err);
}
