/* A column is one token, with its qualifier. So whatever follows the dot is a name, be it a keyword
 * (r.from) or digits (r.3), and a relation may be called `in`. */
#include "theta/lexer.h"

#include "base/utf8.h"
#include "theta/caret.h"

/* Where one symbol starts another, the longer stands first. */
static const struct symbol {
    const char *spelling;
    enum token_kind kind;
    unsigned outcomes;
} symbols[] = {
    {"<>", TOKEN_COMPARISON, OUTCOME_LESS | OUTCOME_GREATER},
    {"!=", TOKEN_COMPARISON, OUTCOME_LESS | OUTCOME_GREATER},
    {"<=", TOKEN_COMPARISON, OUTCOME_LESS | OUTCOME_EQUAL},
    {">=", TOKEN_COMPARISON, OUTCOME_GREATER | OUTCOME_EQUAL},
    {"==", TOKEN_COMPARISON, OUTCOME_EQUAL},
    {"=", TOKEN_COMPARISON, OUTCOME_EQUAL},
    {"<", TOKEN_COMPARISON, OUTCOME_LESS},
    {">", TOKEN_COMPARISON, OUTCOME_GREATER},
    {"&&", TOKEN_AND, 0},
    {"||", TOKEN_OR, 0},
    {"!", TOKEN_NOT, 0},
    {"+", TOKEN_SIGN, 0},
    {"-", TOKEN_SIGN, 0},
    {"*", TOKEN_FACTOR, 0},
    {"/", TOKEN_FACTOR, 0},
    {"(", TOKEN_OPEN, 0},
    {")", TOKEN_CLOSE, 0},
    {",", TOKEN_COMMA, 0},
};

static bool is_in_name(char c)
{
    return ascii_is_letter(c) || ascii_is_digit(c) || c == '_' || (unsigned char)c >= 0x80;
}

static char byte_at(struct text text, size_t at)
{
    return (char)(at < text.len ? text.ptr[at] : '\0');
}

static size_t skip(struct text text, size_t at, bool (*belongs)(char))
{
    while (belongs(byte_at(text, at)))
        at++;
    return at;
}

static size_t skip_number(struct text text)
{
    size_t at = skip(text, 0, ascii_is_digit);
    if (byte_at(text, at) == '.')
        at = skip(text, at + 1, ascii_is_digit);
    if (ascii_lower(byte_at(text, at)) != 'e')
        return at;
    char sign = byte_at(text, at + 1);
    size_t digits = at + (sign == '+' || sign == '-' ? 2 : 1);
    return ascii_is_digit(byte_at(text, digits)) ? skip(text, digits, ascii_is_digit) : at;
}

/* While a token is read, its span is all the rest of the source. This moves it to a fault. */
static const struct span *span_from(struct token *token, size_t at)
{
    drop_bytes(&token->span.text, at);
    return &token->span;
}

/* Moves *at from an opening quote to behind the closing one. A doubled quote does not close. */
static bool skip_quoted(struct token *token, size_t *at, struct error *err)
{
    struct text rest = token->span.text;
    char quote = rest.ptr[*at];
    for (size_t i = *at + 1; i < rest.len; i++) {
        if (rest.ptr[i] == quote && byte_at(rest, ++i) != quote) {
            *at = i;
            return true;
        }
    }
    return fail_at(err, span_from(token, *at),
                   "this quote is never closed; add %c, and double any inside", quote);
}

static bool read_name(struct token *token, size_t *at, struct error *err)
{
    struct text rest = token->span.text;
    size_t start = *at;
    if (byte_at(rest, start) != '"')
        *at = skip(rest, start, is_in_name);
    else if (!skip_quoted(token, at, err))
        return false;
    token->name = (struct text){rest.ptr + start, *at - start};
    return *at > start || fail_at(err, span_from(token, start),
                                  "a column must follow the dot; write r.name or r.\"any name\"");
}

static enum token_kind kind_of_word(struct text word)
{
    if (text_equal_any_case(word, TEXT("and")))
        return TOKEN_AND;
    if (text_equal_any_case(word, TEXT("or")))
        return TOKEN_OR;
    return text_equal_any_case(word, TEXT("not")) ? TOKEN_NOT : TOKEN_WORD;
}

static bool read_column_or_word(struct token *token, size_t *len, struct error *err)
{
    struct text rest = token->span.text;
    if (!read_name(token, len, err))
        return false;
    token->kind = rest.ptr[0] == '"' ? TOKEN_COLUMN : kind_of_word(token->name);
    if (byte_at(rest, *len) != '.')
        return true;
    token->kind = TOKEN_COLUMN;
    token->qualifier = token->name;
    ++*len;
    if (!read_name(token, len, err))
        return false;
    return byte_at(rest, *len) != '.' ||
           fail_at(err, span_from(token, *len),
                   "a name with a dot needs double quotes, as in r.\"a.b\"");
}

/* A word that merely starts with digits, such as 2nd, is a name. So are the digits of 2020.Loc. */
static bool read_number(struct token *token, size_t *len, struct error *err)
{
    struct text rest = token->span.text;
    size_t end = skip_number(rest);
    bool qualifies =
        rest.ptr[end - 1] == '.' && (is_in_name(byte_at(rest, end)) || byte_at(rest, end) == '"');
    if (qualifies || skip(rest, 0, is_in_name) > end)
        return read_column_or_word(token, len, err);
    token->kind = TOKEN_NUMBER;
    *len = end;
    return (!is_in_name(byte_at(rest, end)) && byte_at(rest, end) != '.') ||
           fail_at(err, &token->span,
                   "this is no number; put text in single quotes and a name in double quotes");
}

static bool read_symbol(struct token *token, size_t *len, struct error *err)
{
    struct text rest = token->span.text;
    for (size_t i = 0; i < COUNT_OF(symbols); i++) {
        *len = strlen(symbols[i].spelling);
        if (starts_with(rest, text_of(symbols[i].spelling))) {
            token->kind = symbols[i].kind;
            token->outcomes = symbols[i].outcomes;
            return true;
        }
    }
    const char *advice = "put text in single quotes and an unusual name in double quotes";
    if (rest.ptr[0] == '&' || rest.ptr[0] == '|')
        advice = rest.ptr[0] == '&' ? "write AND or &&" : "write OR or ||";
    return fail_at(err, &token->span, "unexpected '%s'; %s", show((struct text){rest.ptr, 1}).text,
                   advice);
}

static bool read_token(struct token *token, size_t *len, struct error *err)
{
    struct text rest = token->span.text;
    char first = rest.ptr[0];
    if (ascii_is_digit(first) || (first == '.' && ascii_is_digit(byte_at(rest, 1))))
        return read_number(token, len, err);
    if (first == '"' || is_in_name(first))
        return read_column_or_word(token, len, err);
    if (first != '\'')
        return read_symbol(token, len, err);
    token->kind = TOKEN_TEXT;
    return skip_quoted(token, len, err);
}

bool lexer_next(struct token *token, struct error *err)
{
    struct text source = token->span.source;
    const char *end = token->span.text.ptr + token->span.text.len;
    size_t start = skip(source, (size_t)(end - source.ptr), ascii_is_space);
    *token = (struct token){.kind = TOKEN_END, .span = {token->span.option, source, {end, 0}}};
    if (start == source.len)
        return true;
    token->span.text = (struct text){source.ptr + start, source.len - start};
    size_t len = 0;
    if (!read_token(token, &len, err))
        return false;
    token->span.text.len = len;
    return true;
}

void lexer_unquote(struct text written, struct buffer *out)
{
    char quote = byte_at(written, 0);
    if (quote != '"' && quote != '\'') {
        buffer_append(out, written);
        return;
    }
    for (size_t at = 1; at + 1 < written.len; at += written.ptr[at] == quote ? 2 : 1)
        buffer_append_char(out, written.ptr[at]);
}

void lexer_append_safely(struct buffer *out, struct text text, char quote)
{
    while (text.len > 0) {
        struct text character = {text.ptr, utf8_step(text)};
        bool spacing = !quote && *text.ptr >= '\t' && *text.ptr <= '\r';
        buffer_append(out, text_of(spacing ? " " : show(character).text));
        if (quote && *text.ptr == quote)
            buffer_append_char(out, quote);
        drop_bytes(&text, character.len);
    }
}

bool lexer_is_plain(struct text name)
{
    return name.len > 0 && skip(name, 0, is_in_name) == name.len;
}
