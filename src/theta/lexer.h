/* Cuts an expression into tokens, one at a time. */
#ifndef TPJOIN_THETA_LEXER_H
#define TPJOIN_THETA_LEXER_H

#include "theta/expr.h"

enum token_kind {
    TOKEN_END,
    TOKEN_WORD,   /* a keyword, a function or a bare column: the parser knows which */
    TOKEN_COLUMN, /* a name with quotes or a qualifier */
    TOKEN_NUMBER,
    TOKEN_TEXT,
    TOKEN_AND,
    TOKEN_OR,
    TOKEN_NOT,
    TOKEN_COMPARISON,
    TOKEN_SIGN,   /* + or - */
    TOKEN_FACTOR, /* * or / */
    TOKEN_OPEN,
    TOKEN_CLOSE,
    TOKEN_COMMA,
};

struct token {
    enum token_kind kind;
    struct span span;
    unsigned outcomes;           /* of a comparison */
    struct text qualifier, name; /* of a word or a column, with their quotes */
};

/* Replaces a token, at first an empty one, by the next. TOKEN_END lies right behind the last. */
bool lexer_next(struct token *token, struct error *err);

/* Appends a name or a text literal without its quotes, if it has any. */
void lexer_unquote(struct text written, struct buffer *out);
/* Appends what the user wrote as show() would, but whole and on one line. `quote`, unless it is 0,
 * is doubled. */
void lexer_append_safely(struct buffer *out, struct text text, char quote);
/* Whether a name needs no quotes after a qualifier. */
bool lexer_is_plain(struct text name);

#endif
