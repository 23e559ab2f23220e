/* Finds the side that a name means; base/schema.h then finds the column. A name that could mean
 * either side is never guessed. */
#include "theta/resolver.h"

#include "base/numeral.h"
#include "base/utf8.h"
#include "theta/caret.h"
#include "theta/lexer.h"

#include <stdlib.h>

typedef bool likeness(struct text a, struct text b);

static bool has_fact(const struct schema *schema, struct text name, likeness *alike)
{
    for (size_t i = 0; i < schema->fact_count; i++)
        if (alike(schema->names[schema->facts[i]], name))
            return true;
    return false;
}

static bool has_column(const struct schema *schema, struct text name)
{
    for (size_t i = 0; i < schema->width; i++)
        if (utf8_equal_any_case(schema->names[i], name))
            return true;
    return false;
}

static unsigned sides_if(bool r, bool s)
{
    return (r ? side_bit(SIDE_R) : 0) | (s ? side_bit(SIDE_S) : 0);
}

static unsigned sides_with_fact(schema_pair schemas, struct text name, likeness *alike)
{
    return sides_if(has_fact(schemas[SIDE_R], name, alike), has_fact(schemas[SIDE_S], name, alike));
}

static unsigned sides_named(schema_pair schemas, struct text name, likeness *alike)
{
    return sides_if(alike(text_of(schemas[SIDE_R]->relation), name),
                    alike(text_of(schemas[SIDE_S]->relation), name));
}

static unsigned side_of_keyword(struct text word)
{
    return sides_if(text_equal_any_case(word, TEXT("r")) || text_equal_any_case(word, TEXT("left")),
                    text_equal_any_case(word, TEXT("s")) ||
                        text_equal_any_case(word, TEXT("right")));
}

/* Whether `word` is the relation's name as its variables show it: my_file for my-file.csv. */
static bool is_spelled_plainly(struct text relation, struct text word)
{
    size_t at = 0;
    for (; relation.len > 0 && at < word.len; at++) {
        bool kept = ascii_is_letter(*relation.ptr) || ascii_is_digit(*relation.ptr);
        if (ascii_lower(word.ptr[at]) != (kept ? ascii_lower(*relation.ptr) : '_'))
            return false;
        drop_bytes(&relation, utf8_step(relation));
    }
    return relation.len == 0 && at == word.len;
}

unsigned sides_of_qualifier(schema_pair schemas, struct text qualifier)
{
    unsigned keyword = side_of_keyword(qualifier);
    unsigned named = sides_named(schemas, qualifier, text_equal);
    if (!named)
        named = sides_named(schemas, qualifier, utf8_equal_any_case);
    if (!named)
        named = sides_named(schemas, qualifier, is_spelled_plainly);
    /* When r.csv is joined with itself, r. still means R. */
    return keyword & named ? keyword : keyword | named;
}

/* Like side_of_bare_name, gives a side_bit, or fails with 0. */
static unsigned side_of_qualifier(schema_pair schemas, struct text qualifier,
                                  const struct span *span, struct error *err)
{
    unsigned sides = sides_of_qualifier(schemas, qualifier);
    if (sides == 0)
        return fail_at(
            err, span,
            "no input is named '%s'; write r. for %s and s. for %s, and put a name with a "
            "dot in double quotes",
            show(qualifier).text, schemas[SIDE_R]->label, schemas[SIDE_S]->label);
    if (sides != BOTH_SIDES)
        return sides;
    return fail_at(err, span,
                   "'%s.' is ambiguous, as the inputs are named '%s' and '%s'; write %s for the "
                   "first and the second, or rename them with --r-name and --s-name",
                   show(qualifier).text, show(text_of(schemas[SIDE_R]->relation)).text,
                   show(text_of(schemas[SIDE_S]->relation)).text,
                   side_of_keyword(qualifier) && qualifier.len == 1 ? "left. and right."
                                                                    : "r. and s.");
}

/* Looks for a name among the facts of both sides, for the sake of the error. */
static void complain_of_unknown(schema_pair schemas, struct text name, struct error *err)
{
    size_t most = schemas[SIDE_R]->fact_count + schemas[SIDE_S]->fact_count;
    struct text *names = calloc(most + 1, sizeof *names);
    if (!names) {
        (void)fail_memory(err);
        return;
    }
    struct schema both = {.label = "the join", .names = names};
    for (enum side side = SIDE_R; side < SIDES; side++) {
        for (size_t i = 0; i < schemas[side]->fact_count; i++) {
            struct text fact = schemas[side]->names[schemas[side]->facts[i]];
            if (side == SIDE_R || !has_fact(schemas[SIDE_R], fact, text_equal))
                names[both.width++] = fact;
        }
    }
    struct text rest = name;
    digits_take(&rest); /* a number names a column only after a qualifier */
    size_t column = 0;
    if (rest.len == 0 || both.width == 0 || schema_find(&both, name, "--on", &column, err))
        error_set(err, ERROR_USAGE, "--on: neither input has a column '%s'", show(name).text);
    free(names);
}

/* The relation whose name and a dot stand there, or NULL. Unquoted, my-file.x is my - file.x. */
static const char *relation_at(schema_pair schemas, const struct span *span)
{
    size_t left = (size_t)(span->source.ptr + span->source.len - span->text.ptr);
    for (enum side side = SIDE_R; side < SIDES; side++) {
        struct text name = text_of(schemas[side]->relation);
        if (name.len < left && span->text.ptr[name.len] == '.' &&
            text_equal_any_case((struct text){span->text.ptr, name.len}, name))
            return name.ptr;
    }
    return NULL;
}

/* What a column stands for in a condition, by its name alone. */
static enum expr_kind role_by_name(const struct schema *schema, struct text name)
{
    if (name.len > 0 && text_equal(name, schema->start_name))
        return EXPR_START;
    if (name.len > 0 && text_equal(name, schema->end_name))
        return EXPR_END;
    return name.len > 0 && text_equal(name, schema->chance_name) ? EXPR_CHANCE : EXPR_COLUMN;
}

/* A fact with the name of a bound is that very column, which --keep-times has kept, unless another
 * of that name is no fact. */
static enum expr_kind role_of(const struct schema *schema, size_t column)
{
    enum expr_kind role = role_by_name(schema, schema->names[column]);
    if (role == EXPR_COLUMN || !schema_is_fact(schema, column))
        return role;
    for (size_t i = 0; i < schema->width; i++)
        if (text_equal(schema->names[i], schema->names[column]) && !schema_is_fact(schema, i))
            return EXPR_COLUMN;
    return role == EXPR_CHANCE ? EXPR_COLUMN : role;
}

/* The names that every input answers to. */
static enum expr_kind standard_role(struct text name)
{
    if (text_equal_any_case(name, TEXT("ts")))
        return EXPR_START;
    if (text_equal_any_case(name, TEXT("te")))
        return EXPR_END;
    return text_equal_any_case(name, TEXT("p")) ? EXPR_CHANCE : EXPR_COLUMN;
}

static bool has_plain_fact(const struct schema *schema, struct text name, likeness *alike)
{
    for (size_t i = 0; i < schema->fact_count; i++)
        if (alike(schema->names[schema->facts[i]], name) &&
            role_of(schema, schema->facts[i]) == EXPR_COLUMN)
            return true;
    return false;
}

/* Facts come first, and then whatever else has the name. */
static unsigned sides_of_bare_name(schema_pair schemas, struct text name)
{
    static likeness *const ways[] = {text_equal, utf8_equal_any_case, alike_but_for_hash};
    const struct schema *r = schemas[SIDE_R];
    const struct schema *s = schemas[SIDE_S];
    unsigned sides = 0;
    for (size_t i = 0; !sides && i < COUNT_OF(ways); i++)
        sides = sides_if(has_plain_fact(r, name, ways[i]), has_plain_fact(s, name, ways[i]));
    if (sides)
        return sides;
    if (standard_role(name) == EXPR_START || standard_role(name) == EXPR_END)
        return BOTH_SIDES;
    return sides_if(has_column(r, name), has_column(s, name));
}

/* The shell takes the inner quotes out of -e 'r.x = 'text''. */
static void suggest_text(struct text name, const struct expr *column, struct error *err)
{
    error_set(err, ERROR_USAGE, "%s; if you mean text, use single quotes: '%s'%s", err->message,
              show(name).text,
              column->name.ptr[0] == '"' ? "" : ", with the whole condition in double quotes");
}

static unsigned side_of_bare_name(schema_pair schemas, struct text name, const struct expr *column,
                                  struct error *err)
{
    unsigned sides = sides_of_bare_name(schemas, name);
    if (sides == BOTH_SIDES)
        return fail_at(err, &column->span,
                       "'%s' is ambiguous, as both inputs have it; write r.%s or s.%s",
                       show(name).text, show(column->name).text, show(column->name).text);
    if (sides)
        return sides;
    const char *relation = relation_at(schemas, &column->span);
    if (relation)
        return fail_at(err, &column->span, "this name needs double quotes, as in \"%s\".COL",
                       show(text_of(relation)).text);
    complain_of_unknown(schemas, name, err);
    if (err->kind != ERROR_USAGE)
        return 0;
    suggest_text(name, column, err);
    caret_append(err, &column->span);
    return 0;
}

/* Like side_of_qualifier, where only one side may be named. */
static unsigned only_side(schema_pair schemas, unsigned scope, struct text qualifier,
                          const struct expr *column, struct error *err)
{
    if (column->qualifier.len == 0 || sides_of_qualifier(schemas, qualifier) & scope)
        return scope;
    return fail_at(err, &column->span,
                   "'%s.' does not name %s, whose rows this tests one by one; leave it out, or use "
                   "--r-where and --s-where for one input each, and --on for pairs of rows",
                   show(qualifier).text, schemas[SIDE_R]->label);
}

static bool make_value(struct expr *column, enum expr_kind role, unsigned scope, struct error *err)
{
    if (role == EXPR_CHANCE && scope == BOTH_SIDES)
        return fail_at(
            err, &column->span,
            "the probability is no fact, and plays no part in a join's condition; choose "
            "rows by it with --r-where or --s-where");
    column->kind = role;
    column->type = TYPE_NUMBER;
    column->index = 0;
    column->uses = USES_VALUES;
    return true;
}

/* Of a column whose side is set. Not inlined, to keep an error out of the frames that recurse. */
__attribute__((noinline)) static bool find_column(const struct schema *schema, unsigned scope,
                                                  struct text name, struct expr *column,
                                                  struct error *err)
{
    struct error unknown; /* no error yet, as ts and te need no column */
    bool found = schema_find(schema, name, column->span.option, &column->index, &unknown);
    enum expr_kind role = found ? role_of(schema, column->index) : EXPR_COLUMN;
    if (role == EXPR_COLUMN && found && schema_is_fact(schema, column->index))
        return true;
    if (role == EXPR_COLUMN && (found || !has_column(schema, name)))
        role = standard_role(name);
    if (role != EXPR_COLUMN)
        return make_value(column, role, scope, err);
    if (found)
        return fail_at(err, &column->span,
                       "column '%s' of %s is no fact and no bound; write ts and te for the rows' "
                       "interval, as in %s (--explain shows each column's role)",
                       show(schema->names[column->index]).text, schema->label,
                       scope == BOTH_SIDES ? "r.te - r.ts" : "te - ts");
    *err = unknown;
    if (column->qualifier.len == 0 && !has_column(schema, name))
        suggest_text(name, column, err);
    caret_append(err, &column->span);
    return false;
}

static bool resolve(schema_pair schemas, unsigned scope, struct text qualifier, struct text name,
                    struct expr *column, struct error *err)
{
    if (scope != BOTH_SIDES)
        column->sides = only_side(schemas, scope, qualifier, column, err);
    else if (column->qualifier.len > 0)
        column->sides = side_of_qualifier(schemas, qualifier, &column->span, err);
    else
        column->sides = side_of_bare_name(schemas, name, column, err);
    column->side = column->sides == side_bit(SIDE_R) ? SIDE_R : SIDE_S;
    return column->sides && find_column(schemas[column->side], scope, name, column, err);
}

bool resolve_column(schema_pair schemas, unsigned scope, struct expr *column, struct error *err)
{
    struct buffer qualifier = {0};
    struct buffer name = {0};
    lexer_unquote(column->qualifier, &qualifier);
    lexer_unquote(column->name, &name);
    bool resolved =
        qualifier.failed || name.failed
            ? fail_memory(err)
            : resolve(schemas, scope, buffer_text(&qualifier), buffer_text(&name), column, err);
    buffer_free(&qualifier);
    buffer_free(&name);
    return resolved;
}

/* Cuts text at its first `separator` and returns what follows, with a NULL ptr if there is none.
 * Text that is a fact's name on both sides stays whole. */
static struct text cut_at(schema_pair schemas, struct text *text, char separator)
{
    const char *at = memchr(text->ptr, separator, text->len);
    if (!at || sides_with_fact(schemas, *text, utf8_equal_any_case) == BOTH_SIDES)
        return (struct text){0};
    struct text rest = text_between(at + 1, text->ptr + text->len);
    text->len -= rest.len + 1;
    return rest;
}

bool resolve_next_pair(schema_pair schemas, struct text *list, size_t columns[SIDES],
                       struct error *err)
{
    struct text names[SIDES] = {*list};
    *list = cut_at(schemas, &names[SIDE_R], ',');
    names[SIDE_S] = cut_at(schemas, &names[SIDE_R], '=');
    if (!names[SIDE_S].ptr)
        names[SIDE_S] = names[SIDE_R];
    for (enum side side = SIDE_R; side < SIDES; side++) {
        struct text name = names[side];
        if (!has_column(schemas[side], name))
            name = trim_blanks(name);
        if (name.len == 0)
            return fail_usage(err, "-k: a column's name is empty; write COL[,COL]... or RCOL=SCOL");
        if (!schema_find_fact(schemas[side], name, "-k", &columns[side], err))
            return false;
    }
    return true;
}

void suggest_condition(schema_pair schemas, struct error *err)
{
    enum { LISTED_MAX = 200 }; /* more than a message holds */
    struct text names[LISTED_MAX];
    struct schema common = {.names = names};
    for (size_t i = 0; i < schemas[SIDE_R]->fact_count && common.width < LISTED_MAX; i++) {
        struct text name = schemas[SIDE_R]->names[schemas[SIDE_R]->facts[i]];
        if (has_fact(schemas[SIDE_S], name, alike_but_for_hash))
            names[common.width++] = name;
    }
    if (common.width == 0)
        error_set(err, ERROR_USAGE,
                  "no join condition, and the inputs have no fact column in common; give "
                  "-k RCOL=SCOL or --on=EXPR, or --on=true to join on time alone");
    else
        error_set(err, ERROR_USAGE,
                  "no join condition; give -k COL or --on=EXPR, or --on=true to join on time alone "
                  "(both inputs have %s)",
                  schema_list(&common).text);
}
