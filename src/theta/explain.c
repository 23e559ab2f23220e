/* The plan and its keys in words. Expressions are shown as the user wrote them. */
#include "theta/theta.h"

#include "base/utf8.h"
#include "theta/key.h"
#include "theta/lexer.h"

/* As show() would, but whole and on one line. `quote`, unless it is 0, is doubled. */
static void append_safely(struct buffer *out, struct text text, char quote)
{
    while (text.len > 0) {
        struct text character = {text.ptr, utf8_step(text)};
        bool spacing = !quote && *text.ptr >= '\t' && *text.ptr <= '\r';
        buffer_append(out, text_of(spacing ? " " : show(character).text));
        if (quote && *text.ptr == quote)
            buffer_append_char(out, quote);
        text = (struct text){text.ptr + character.len, text.len - character.len};
    }
}

static void append_expression(const struct theta *theta, const struct node *node,
                              struct buffer *out)
{
    if (node->op != OP_COLUMN) {
        append_safely(out, node->place.span, 0);
        return;
    }
    struct text name = theta->schemas[node->side]->names[node->index];
    const char *quote = lexer_is_plain(name) ? "" : "\"";
    buffer_printf(out, "%s.%s", node->side == SIDE_R ? "r" : "s", quote);
    append_safely(out, name, *quote);
    buffer_append(out, text_of(quote));
}

void theta_explain(const struct theta *theta, struct buffer *out)
{
    static const char *const types[] = {
        [TYPE_TRUTH] = "truth", [TYPE_NUMBER] = "number", [TYPE_TEXT] = "text"};
    buffer_append(out, text_of(theta->part_count > 0 ? "sort key: " : "sort key: none"));
    for (size_t i = 0; i < theta->part_count; i++) {
        const struct key_part *part = &theta->parts[i];
        buffer_append(out, text_of(i > 0 ? ", " : ""));
        append_expression(theta, part->of[SIDE_R], out);
        buffer_append(out, TEXT(" = "));
        append_expression(theta, part->of[SIDE_S], out);
        buffer_printf(out, " (%s)", types[part->of[SIDE_R]->type]);
    }
    buffer_append(out, TEXT("\nresidual: "));
    append_safely(out, theta->residual ? buffer_text(&theta->residual_text) : TEXT("none"), 0);
    buffer_append_char(out, '\n');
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
        buffer_append(
            out, (struct text){numeral, (size_t)(put_decimal(numeral, value.number) - numeral)});
}

void theta_show_key(const struct theta *theta, struct text key, struct buffer *out)
{
    struct buffer scratch = {0};
    if (theta->part_count != 1)
        buffer_append_char(out, '(');
    for (size_t i = 0; i < theta->part_count; i++) {
        enum type type = theta->parts[i].of[SIDE_R]->type;
        union value value = {.text = key.len > 0 ? key : TEXT_NULL};
        if (!key_part_is_raw(theta, i))
            value = key_take(&key, type, &scratch);
        buffer_append(out, text_of(i > 0 ? ", " : ""));
        append_value(out, type, value);
    }
    if (theta->part_count != 1)
        buffer_append_char(out, ')');
    out->failed |= scratch.failed;
    buffer_free(&scratch);
}
