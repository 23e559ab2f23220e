/* Recursive descent, one function for each of SQL's levels of precedence:
 *
 *     or         = and {OR and}
 *     and        = not {AND not}
 *     not        = NOT not | is
 *     is         = comparison [IS [NOT] (NULL | DISTINCT FROM comparison)]
 *     comparison = predicate [(= | <> | < | <= | > | >=) predicate]
 *     predicate  = sum [[NOT] (BETWEEN sum AND sum | IN "(" or {"," or} ")" | LIKE sum)]
 *     sum        = product {(+ | -) product}
 *     product    = signed {(* | /) signed}
 *     signed     = (+ | -) signed | primary
 *     primary    = literal | INTERVAL text | column | overlap "(" ")" | [function] "(" or ")"
 *
 * Each function returns NULL once the error is set, and passes on a NULL that it is given. */
#include "theta/grammar.h"

#include "theta/caret.h"
#include "theta/functions.h"
#include "theta/lexer.h"

/* Of brackets, NOTs and signs. A NOT or a sign and the bracket right after it are one level. */
enum { NESTING_MAX = 200 };

struct expr_parser {
    struct arena *arena;
    struct token token;   /* the next one */
    const char *consumed; /* the end of the one before */
    unsigned depth;
    struct error *err;
};

typedef struct expr *rule(struct expr_parser *parser);

#define reject(parser, ...) (caret_error((parser)->err, __VA_ARGS__), NULL)

static rule parse_or;

static bool advance(struct expr_parser *parser)
{
    parser->consumed = parser->token.span.text.ptr + parser->token.span.text.len;
    return lexer_next(&parser->token, parser->err);
}

static bool at(const struct expr_parser *parser, enum token_kind kind)
{
    return parser->token.kind == kind;
}

static bool at_word(const struct expr_parser *parser, const char *word)
{
    return at(parser, TOKEN_WORD) && text_equal_any_case(parser->token.name, text_of(word));
}

/* Not inlined, to keep the shown token out of the frames that recurse. */
__attribute__((noinline)) static void complain(struct expr_parser *parser, const char *expected)
{
    const struct span *span = &parser->token.span;
    if (at(parser, TOKEN_END))
        caret_error(parser->err, span, "the expression ends too soon; expected %s", expected);
    else
        caret_error(parser->err, span, "unexpected '%s'; expected %s", show(span->text).text,
                    expected);
}

/* Steps over the next token if it is the one `expected`. */
static bool expect(struct expr_parser *parser, bool found, const char *expected)
{
    if (!found)
        complain(parser, expected);
    return found && advance(parser);
}

/* A node at the next token. */
static struct expr *begin(struct expr_parser *parser, enum expr_kind kind, enum type type)
{
    return expr_new(parser->arena, kind, type, parser->token.span, parser->err);
}

/* A condition whose first argument is parsed, at the operator that follows it. */
static struct expr *begin_test(struct expr_parser *parser, enum expr_kind kind, struct expr *first)
{
    struct expr *node = expr_around(parser->arena, kind, TYPE_TRUTH, first, parser->err);
    return node && advance(parser) ? node : NULL;
}

static bool add(struct expr_parser *parser, struct expr *node, rule *parse)
{
    return node && expr_add(node, parse(parser), parser->err);
}

/* Extends a node's span over all that has been consumed. */
static struct expr *finish(const struct expr_parser *parser, struct expr *node)
{
    if (node)
        node->span.text.len = (size_t)(parser->consumed - node->span.text.ptr);
    return node;
}

static struct expr *negate_if(struct expr_parser *parser, bool negated, struct expr *node)
{
    return negated ? expr_around(parser->arena, EXPR_NOT, TYPE_TRUTH, node, parser->err) : node;
}

static struct expr *parse_nested(struct expr_parser *parser, rule *parse)
{
    if (parser->depth == NESTING_MAX)
        return reject(parser, &parser->token.span,
                      "more than %d levels of nesting; remove some brackets", NESTING_MAX);
    parser->depth++;
    struct expr *node = parse(parser);
    parser->depth--;
    return node;
}

static struct expr *parse_inner(struct expr_parser *parser)
{
    return parse_nested(parser, parse_or);
}

/* What follows a NOT or a sign. */
static struct expr *parse_prefixed(struct expr_parser *parser, struct expr *node, rule *parse)
{
    struct expr *arg = at(parser, TOKEN_OPEN) ? parse(parser) : parse_nested(parser, parse);
    return expr_add(node, arg, parser->err) ? finish(parser, node) : NULL;
}

static bool is_zero(struct text numeral)
{
    for (size_t i = 0; i < numeral.len && ascii_lower(numeral.ptr[i]) != 'e'; i++)
        if (numeral.ptr[i] >= '1' && numeral.ptr[i] <= '9')
            return false;
    return true;
}

/* Makes `node` the literal at the next token. Its bytes may hold a sign already. */
static struct expr *parse_literal(struct expr_parser *parser, struct expr *node)
{
    if (!node)
        return NULL;
    node->kind = EXPR_CONSTANT;
    lexer_unquote(parser->token.span.text, &node->bytes);
    if (node->bytes.failed) {
        (void)fail_memory(parser->err);
        return NULL;
    }
    if (node->type == TYPE_TEXT) {
        node->value.text = buffer_text(&node->bytes);
    } else if (node->type == TYPE_TRUTH) {
        node->value.truth = truth_if(at_word(parser, "true"));
    } else if (decimal_parse(buffer_text(&node->bytes), '.', &node->value.number) != DECIMAL_OK) {
        return reject(
            parser, &node->span,
            "this number is beyond 64 bits; put it in single quotes to compare it as text");
    } else if (node->value.number == decimal_make(0, 0) && !is_zero(buffer_text(&node->bytes))) {
        return reject(parser, &node->span,
                      "this number would be rounded to 0, as numbers have 18 decimal places; "
                      "scale the numbers up in the input");
    }
    return advance(parser) ? finish(parser, node) : NULL;
}

static struct expr *parse_brackets(struct expr_parser *parser)
{
    const char *start = parser->token.span.text.ptr;
    struct expr *node = advance(parser) ? parse_inner(parser) : NULL;
    if (!node || !expect(parser, at(parser, TOKEN_CLOSE), "an operator or ')'"))
        return NULL;
    node->bracketed = true;
    node->span.text.ptr = start;
    return finish(parser, node);
}

/* Turns what was taken for a column into a call, at the bracket after it. */
static struct expr *parse_call(struct expr_parser *parser, struct expr *node)
{
    const struct function *function = function_find(node, parser->err);
    if (!function)
        return NULL;
    node->kind = function->kind;
    node->type = function->type;
    node->function = function;
    bool takes_one = function->kind != EXPR_OVERLAP;
    bool parsed = advance(parser) && (!takes_one || add(parser, node, parse_inner)) &&
                  expect(parser, at(parser, TOKEN_CLOSE),
                         takes_one ? "')' after one argument" : "')', as this takes no argument");
    return parsed ? finish(parser, node) : NULL;
}

static struct expr *parse_text(struct expr_parser *parser)
{
    return parse_literal(parser, begin(parser, EXPR_CONSTANT, TYPE_TEXT));
}

/* The word is no keyword: only the text after it tells it from a column of that name. */
static struct expr *parse_interval(struct expr_parser *parser, struct expr *node)
{
    if (at(parser, TOKEN_NUMBER) || at(parser, TOKEN_COLUMN))
        return reject(parser, &parser->token.span,
                      "a length needs single quotes, as in INTERVAL '15m'");
    if (!at(parser, TOKEN_TEXT))
        return node;
    node->kind = EXPR_INTERVAL;
    node->type = TYPE_NUMBER;
    return add(parser, node, parse_text) ? finish(parser, node) : NULL;
}

static struct expr *parse_name(struct expr_parser *parser)
{
    bool word = at(parser, TOKEN_WORD);
    struct expr *node = begin(parser, EXPR_COLUMN, TYPE_TEXT);
    if (!node)
        return NULL;
    node->qualifier = parser->token.qualifier;
    node->name = parser->token.name;
    if (!advance(parser))
        return NULL;
    if (word && at(parser, TOKEN_OPEN))
        return parse_call(parser, node);
    return word && text_equal_any_case(node->name, TEXT("interval")) ? parse_interval(parser, node)
                                                                     : node;
}

static struct expr *parse_primary(struct expr_parser *parser)
{
    if (at(parser, TOKEN_OPEN))
        return parse_brackets(parser);
    if (at(parser, TOKEN_NUMBER))
        return parse_literal(parser, begin(parser, EXPR_CONSTANT, TYPE_NUMBER));
    if (at(parser, TOKEN_TEXT))
        return parse_text(parser);
    if (at_word(parser, "true") || at_word(parser, "false"))
        return parse_literal(parser, begin(parser, EXPR_CONSTANT, TYPE_TRUTH));
    if (at_word(parser, "null"))
        return reject(parser, &parser->token.span,
                      "nothing equals NULL or differs from it; write IS NULL or IS NOT NULL");
    if (at(parser, TOKEN_WORD) || at(parser, TOKEN_COLUMN))
        return parse_name(parser);
    complain(parser, "a column, a value or '('");
    return NULL;
}

static struct expr *parse_signed(struct expr_parser *parser)
{
    if (!at(parser, TOKEN_SIGN))
        return parse_primary(parser);
    char sign = *parser->token.span.text.ptr;
    struct expr *node = begin(parser, sign == '-' ? EXPR_NEGATE : EXPR_NUM, TYPE_NUMBER);
    if (!node || !advance(parser))
        return NULL;
    if (!at(parser, TOKEN_NUMBER))
        return parse_prefixed(parser, node, parse_signed);
    buffer_append_char(&node->bytes, sign); /* the least number has no positive twin */
    return parse_literal(parser, node);
}

static struct expr *parse_chain(struct expr_parser *parser, enum token_kind link,
                                enum expr_kind kind, rule *parse)
{
    struct expr *first = parse(parser);
    if (!first || !at(parser, link))
        return first;
    enum type type = kind == EXPR_ARITHMETIC ? TYPE_NUMBER : TYPE_TRUTH;
    struct expr *node = expr_around(parser->arena, kind, type, first, parser->err);
    while (node && at(parser, link)) {
        char sign = *parser->token.span.text.ptr;
        if (!advance(parser) || !add(parser, node, parse))
            return NULL;
        if (kind == EXPR_ARITHMETIC)
            node->args[node->count - 1].sign = sign;
    }
    return finish(parser, node);
}

static struct expr *parse_product(struct expr_parser *parser)
{
    return parse_chain(parser, TOKEN_FACTOR, EXPR_ARITHMETIC, parse_signed);
}

static struct expr *parse_sum(struct expr_parser *parser)
{
    return parse_chain(parser, TOKEN_SIGN, EXPR_ARITHMETIC, parse_product);
}

static struct expr *parse_between(struct expr_parser *parser, struct expr *subject)
{
    struct expr *node = begin_test(parser, EXPR_BETWEEN, subject);
    bool parsed = add(parser, node, parse_sum) &&
                  expect(parser, at(parser, TOKEN_AND), "AND and the upper bound") &&
                  add(parser, node, parse_sum);
    return parsed ? node : NULL;
}

static struct expr *parse_in(struct expr_parser *parser, struct expr *subject)
{
    struct expr *node = begin_test(parser, EXPR_IN, subject);
    bool parsed = node && expect(parser, at(parser, TOKEN_OPEN), "a list in brackets") &&
                  add(parser, node, parse_inner);
    while (parsed && at(parser, TOKEN_COMMA))
        parsed = advance(parser) && add(parser, node, parse_inner);
    return parsed && expect(parser, at(parser, TOKEN_CLOSE), "',' or ')'") ? node : NULL;
}

static struct expr *parse_predicate(struct expr_parser *parser)
{
    struct expr *node = parse_sum(parser);
    bool negated = at(parser, TOKEN_NOT);
    if (!node || (negated && !advance(parser)))
        return NULL;
    if (at_word(parser, "between")) {
        node = parse_between(parser, node);
    } else if (at_word(parser, "in")) {
        node = parse_in(parser, node);
    } else if (at_word(parser, "like")) {
        node = begin_test(parser, EXPR_LIKE, node);
        if (!add(parser, node, parse_sum))
            return NULL;
    } else if (negated) {
        complain(parser, "BETWEEN, IN or LIKE after NOT");
        return NULL;
    }
    return negate_if(parser, negated, finish(parser, node));
}

static struct expr *parse_comparison(struct expr_parser *parser)
{
    struct expr *left = parse_predicate(parser);
    if (!left || !at(parser, TOKEN_COMPARISON))
        return left;
    unsigned outcomes = parser->token.outcomes;
    struct expr *node = begin_test(parser, EXPR_COMPARE, left);
    if (!add(parser, node, parse_predicate))
        return NULL;
    node->outcomes = outcomes;
    if (!at(parser, TOKEN_COMPARISON))
        return finish(parser, node);
    return reject(parser, &parser->token.span,
                  "comparisons do not chain; join them with AND, or use BETWEEN");
}

static struct expr *parse_is(struct expr_parser *parser)
{
    struct expr *subject = parse_comparison(parser);
    if (!subject || !at_word(parser, "is"))
        return subject;
    struct expr *node = begin_test(parser, EXPR_IS_NULL, subject);
    bool negated = at(parser, TOKEN_NOT);
    if (!node || (negated && !advance(parser)))
        return NULL;
    bool parsed = false;
    if (at_word(parser, "distinct")) {
        node->kind = EXPR_DISTINCT;
        parsed = advance(parser) && expect(parser, at_word(parser, "from"), "FROM") &&
                 add(parser, node, parse_comparison);
    } else {
        parsed = expect(parser, at_word(parser, "null"), "NULL or DISTINCT FROM");
    }
    return parsed ? negate_if(parser, negated, finish(parser, node)) : NULL;
}

static struct expr *parse_not(struct expr_parser *parser)
{
    if (!at(parser, TOKEN_NOT))
        return parse_is(parser);
    struct expr *node = begin(parser, EXPR_NOT, TYPE_TRUTH);
    return node && advance(parser) ? parse_prefixed(parser, node, parse_not) : NULL;
}

static struct expr *parse_and(struct expr_parser *parser)
{
    return parse_chain(parser, TOKEN_AND, EXPR_AND, parse_not);
}

static struct expr *parse_or(struct expr_parser *parser)
{
    return parse_chain(parser, TOKEN_OR, EXPR_OR, parse_and);
}

struct expr *parse_theta(struct arena *arena, const char *option, struct text source,
                         struct error *err)
{
    struct expr_parser parser = {
        .arena = arena, .token.span = {option, source, {source.ptr, 0}}, .err = err};
    struct expr *root = advance(&parser) ? parse_or(&parser) : NULL;
    if (!root || at(&parser, TOKEN_END))
        return root;
    complain(&parser, at(&parser, TOKEN_WORD)
                          ? "an operator (a name with spaces needs double quotes)"
                          : "an operator, such as AND, or the end");
    return NULL;
}
