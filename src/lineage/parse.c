/* Recursive descent:
 *
 *     disjunction = conjunction { ("|" | "∨") conjunction }
 *     conjunction = factor { ("&" | "∧") factor }
 *     factor      = ("!" | "¬") factor | "(" disjunction ")" | variable [ "[" probability "]" ]
 *     variable    = name [ "#" name ], with no white space
 *
 * Each bracket is a level of nesting, and so is a NOT unless a bracket follows it. Counted so, a
 * printed formula is never deeper than the text that it came from. */
#include "lineage/parse.h"

#include "base/utf8.h"
#include "csv/vector.h"

#define NO_LINEAGE_HINT "if the column holds no lineage, use --id=none"

enum { NESTING_MAX = 200 };

struct term_parser {
    struct formula *formula;
    struct text text;
    const char *at, *end; /* between tokens, `at` is past any white space */
    unsigned depth;
    bool negated;
    bool weighted;
    struct error *err;
};

static const bool is_plain[256] = {
    ['0' ... '9'] = true, ['A' ... 'Z'] = true, ['a' ... 'z'] = true,
    ['_'] = true,         [':'] = true,         ['.'] = true,
};

static size_t plain_prefix(struct text text)
{
    size_t len = 0;
    while (len < text.len && is_plain[(unsigned char)text.ptr[len]])
        len++;
    return len;
}

bool is_plain_name(struct text name)
{
    if (name.len > VECTOR_SIZE)
        return plain_prefix(name) == name.len;
    vector bytes = vector_load(name.ptr);
    vector small = bytes | ('a' - 'A');
    vector plain = ((small >= 'a') & (small <= 'z')) | ((bytes >= '0') & (bytes <= ':')) |
                   vector_is(bytes, '_') | vector_is(bytes, '.');
    return name.len && (size_t)__builtin_ctz(~vector_bits(plain)) >= name.len;
}

static struct text rest(const struct term_parser *parser)
{
    return text_between(parser->at, parser->end);
}

/* In characters, from 1. */
static size_t position(const struct term_parser *parser)
{
    size_t characters = 1;
    for (const char *c = parser->text.ptr; c < parser->at; c++)
        characters += (*c & 0xC0) != 0x80;
    return characters;
}

/* The functions that fail stay out of line, to keep show()'s text out of the recursive frames. */
__attribute__((cold, noinline)) static bool fail_expecting(const struct term_parser *parser,
                                                           const char *wanted)
{
    if (parser->at == parser->end)
        return fail(parser->err,
                    "the lineage '%s' ends at position %zu, where it needs %s; " NO_LINEAGE_HINT,
                    show(parser->text).text, position(parser), wanted);
    uint32_t code;
    size_t len = utf8_decode(rest(parser), &code);
    return fail(parser->err,
                "the lineage '%s' has '%s' at position %zu, where it needs %s; " NO_LINEAGE_HINT,
                show(parser->text).text, show((struct text){parser->at, len ? len : 1}).text,
                position(parser), wanted);
}

__attribute__((cold, noinline)) static bool fail_weight(struct term_parser *parser,
                                                        struct text weight)
{
    parser->at = weight.ptr;
    return fail(parser->err,
                "the lineage '%s' has the weight '%s' at position %zu, which is no number from 0 "
                "to 1; " NO_LINEAGE_HINT,
                show(parser->text).text, show(weight).text, position(parser));
}

__attribute__((cold, noinline)) static bool fail_nesting(const struct term_parser *parser)
{
    return fail(parser->err,
                "the lineage has more than %d levels of nesting at position %zu; write it with "
                "fewer or, " NO_LINEAGE_HINT,
                NESTING_MAX, position(parser) - 1);
}

static void advance(struct term_parser *parser, size_t len)
{
    const char *at = parser->at + len;
    while (at < parser->end && ascii_is_space(*at))
        at++;
    parser->at = at;
}

static bool next_is(const struct term_parser *parser, char c)
{
    return parser->at < parser->end && *parser->at == c;
}

/* The length of the operator that comes next in either spelling, or 0. */
static inline size_t operator_length(const struct term_parser *parser, char ascii,
                                     struct text unicode)
{
    if (next_is(parser, ascii))
        return 1;
    return starts_with(rest(parser), unicode) ? unicode.len : 0;
}

/* Without Unicode's tables: all but the blocks of punctuation, spaces and symbols. */
static bool is_foreign_letter(uint32_t code)
{
    if (code < 0xC0)
        return code == 0xAA || code == 0xB5 || code == 0xBA;
    return code != 0xD7 && code != 0xF7 && !(code >= 0x2000 && code <= 0x2BFF) &&
           !(code >= 0x3000 && code <= 0x3003) && code != 0xFEFF && code != 0xFFFD;
}

/* Reads an unquoted name, which may be empty, and tells whether it is plain. */
static bool scan_bare_name(struct term_parser *parser, struct text *name)
{
    const char *start = parser->at;
    bool plain = true;
    for (;;) {
        parser->at += plain_prefix(rest(parser));
        uint32_t code;
        size_t len = utf8_decode(rest(parser), &code);
        if (len == 0 || !(code == '-' || code == '/' || is_foreign_letter(code)))
            break;
        parser->at += len;
        plain = false;
    }
    *name = text_between(start, parser->at);
    return plain;
}

static bool undouble_quotes(struct term_parser *parser, struct text *name)
{
    struct buffer *names = &parser->formula->names;
    if (names->len == 0) {
        names->failed = false;
        if (!buffer_reserve(names, parser->formula->text_size))
            return fail_memory(parser->err);
    }
    char *start = names->data + names->len;
    char *to = start;
    for (size_t i = 0; i < name->len; i += name->ptr[i] == '\'' ? 2 : 1)
        *to++ = name->ptr[i];
    buffer_end_at(names, to);
    *name = text_between(start, to);
    return true;
}

static bool scan_quoted_name(struct term_parser *parser, struct text *name)
{
    const char *start = ++parser->at;
    for (bool doubled = false;; doubled = true) {
        const char *quote = memchr(parser->at, '\'', rest(parser).len);
        parser->at = quote ? quote + 1 : parser->end;
        if (!quote)
            return fail_expecting(parser, "a closing quote");
        if (!next_is(parser, '\'')) {
            *name = text_between(start, quote);
            return !doubled || undouble_quotes(parser, name);
        }
        parser->at++;
    }
}

static bool parse_weight(struct term_parser *parser, uint32_t variable)
{
    advance(parser, 1);
    const char *start = parser->at;
    while (parser->at < parser->end && *parser->at != ']' && !ascii_is_space(*parser->at))
        parser->at++;
    struct text weight = text_between(start, parser->at);
    advance(parser, 0);
    if (!next_is(parser, ']'))
        return fail_expecting(parser, "']'");
    advance(parser, 1);

    struct text *first = &parser->formula->variables[variable].weight;
    if (first->len && text_equal(*first, weight))
        return true;
    struct chance chance;
    if (!chance_parse(weight, '.', &chance))
        return fail_weight(parser, weight);
    if (first->len == 0)
        *first = weight;
    return formula_weigh(parser->formula, variable, chance, parser->err);
}

static inline bool scan_name(struct term_parser *parser, const char *wanted, struct text *name,
                             bool *plain)
{
    if (!next_is(parser, '\'')) {
        *plain = scan_bare_name(parser, name);
        return name->len > 0 || fail_expecting(parser, wanted);
    }
    if (!scan_quoted_name(parser, name))
        return false;
    *plain = is_plain_name(*name);
    return true;
}

static bool scan_tag(struct term_parser *parser, struct text *tag)
{
    static const char wanted[] = "the number or name of an alternative";
    const char *start = ++parser->at;
    if (!scan_name(parser, wanted, tag, &(bool){false}))
        return false;
    if (tag->len > 0)
        return true;
    parser->at = start;
    return fail_expecting(parser, wanted);
}

__attribute__((noinline)) static bool parse_variable(struct term_parser *parser)
{
    struct text name;
    struct text tag = {0};
    bool plain;
    if (!scan_name(parser, "a name, '!' or '('", &name, &plain) ||
        (next_is(parser, '#') && !scan_tag(parser, &tag)))
        return false;
    advance(parser, 0);

    uint32_t variable;
    if (!formula_variable(parser->formula, name, tag, plain, parser->negated, &variable,
                          parser->err) ||
        !formula_add(parser->formula, SHAPE_VARIABLE, variable, parser->err))
        return false;
    if (next_is(parser, '['))
        return parse_weight(parser, variable);
    parser->weighted = false;
    return true;
}

static bool parse_list(struct term_parser *parser, enum shape shape);
static bool parse_factor(struct term_parser *parser);

static bool parse_negation(struct term_parser *parser, size_t operator_len)
{
    const char *after = parser->at + operator_len;
    advance(parser, operator_len);
    unsigned levels = !next_is(parser, '(');
    parser->depth += levels;
    if (parser->depth > NESTING_MAX) {
        parser->at = after;
        return fail_nesting(parser);
    }
    parser->negated = !parser->negated;
    if (!parse_factor(parser))
        return false;
    parser->negated = !parser->negated;
    parser->depth -= levels;
    return formula_add(parser->formula, SHAPE_NOT, formula_root(parser->formula), parser->err);
}

static bool parse_brackets(struct term_parser *parser)
{
    parser->at++;
    if (++parser->depth > NESTING_MAX)
        return fail_nesting(parser);
    advance(parser, 0);
    if (!parse_list(parser, SHAPE_OR))
        return false;
    if (!next_is(parser, ')'))
        return fail_expecting(parser, "'&', '|' or ')'");
    advance(parser, 1);
    parser->depth--;
    return true;
}

static bool parse_factor(struct term_parser *parser)
{
    size_t len = operator_length(parser, '!', TEXT("¬"));
    if (len)
        return parse_negation(parser, len);
    return next_is(parser, '(') ? parse_brackets(parser) : parse_variable(parser);
}

struct siblings {
    uint32_t first, last;
};

/* Appends the root to the list or, if it has the list's own shape, its operands in its place. */
static void gather(struct formula *formula, enum shape shape, struct siblings *list)
{
    uint32_t first = formula_root(formula);
    if (formula->terms[first].shape == shape) {
        first = formula->terms[first].first;
        formula->term_count--;
    }
    if (list->first == NO_TERM)
        list->first = first;
    else
        formula->terms[list->last].next = first;
    list->last = formula_root(formula);
}

/* Conjunctions joined by |, or factors joined by &. */
static bool parse_list(struct term_parser *parser, enum shape shape)
{
    struct siblings list = {NO_TERM, NO_TERM};
    while (shape == SHAPE_OR ? parse_list(parser, SHAPE_AND) : parse_factor(parser)) {
        size_t len = shape == SHAPE_OR ? operator_length(parser, '|', TEXT("∨"))
                                       : operator_length(parser, '&', TEXT("∧"));
        if (len == 0 && list.first == NO_TERM)
            return true;
        gather(parser->formula, shape, &list);
        if (len == 0)
            return formula_add(parser->formula, shape, list.first, parser->err);
        advance(parser, len);
    }
    return false;
}

bool formula_parse(struct formula *formula, struct text text, bool *weighted, struct error *err)
{
    struct term_parser parser = {
        .formula = formula,
        .text = text,
        .at = text.ptr,
        .end = text.ptr + text.len,
        .weighted = true,
        .err = err,
    };
    advance(&parser, 0);
    if (parser.at == parser.end)
        return fail(err, "the lineage is empty, and needs a name at position 1; " NO_LINEAGE_HINT);
    if (!parse_list(&parser, SHAPE_OR))
        return false;
    *weighted = parser.weighted;
    return parser.at == parser.end || fail_expecting(&parser, "'&', '|' or its end");
}
