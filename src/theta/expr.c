/* Makes, compares and frees nodes. The arena is a list through all of them. */
#include "theta/expr.h"

#include <stdlib.h>

struct expr *expr_new(struct arena *arena, enum expr_kind kind, enum type type, struct span span,
                      struct error *err)
{
    struct expr *node = allocate(sizeof *node, err);
    if (!node)
        return NULL;
    *node = (struct expr){.kind = kind, .type = type, .span = span, .older = arena->newest};
    arena->newest = node;
    return node;
}

struct expr *expr_around(struct arena *arena, enum expr_kind kind, enum type type, struct expr *arg,
                         struct error *err)
{
    struct expr *node = arg ? expr_new(arena, kind, type, arg->span, err) : NULL;
    return expr_add(node, arg, err) ? node : NULL;
}

bool expr_add(struct expr *node, struct expr *arg, struct error *err)
{
    if (!node || !arg)
        return false;
    if (!ARRAY_RESERVE(node->args, node->capacity, node->count + 1))
        return fail_memory(err);
    node->args[node->count++] = (struct edge){arg, 0};
    expr_inherit(node, arg);
    return true;
}

void expr_inherit(struct expr *node, const struct expr *arg)
{
    node->sides |= arg->sides;
    node->uses |= arg->uses;
    if (arg->moves > node->moves)
        node->moves = arg->moves;
}

const struct expr *expr_first_column(const struct expr *node)
{
    const struct expr *column = node->kind == EXPR_COLUMN ? node : NULL;
    for (size_t i = 0; !column && i < node->count; i++)
        column = expr_first_column(expr_arg(node, i));
    return column;
}

bool expr_reads(const struct expr *node, size_t column)
{
    for (size_t i = 0; i < node->count; i++)
        if (expr_reads(expr_arg(node, i), column))
            return true;
    return node->kind == EXPR_COLUMN && node->index == column;
}

bool expr_same(const struct expr *a, const struct expr *b)
{
    if (a->kind != b->kind || a->type != b->type || a->outcomes != b->outcomes ||
        a->side != b->side || a->index != b->index || a->count != b->count || a->scale != b->scale)
        return false;
    if (a->kind == EXPR_CALL && a->function != b->function)
        return false;
    if (a->kind == EXPR_CONSTANT)
        return value_is_null(a->type, a->value) == value_is_null(a->type, b->value) &&
               value_compare(a->type, a->value, b->value) == 0;
    for (size_t i = 0; i < a->count; i++)
        if (a->args[i].sign != b->args[i].sign || !expr_same(expr_arg(a, i), expr_arg(b, i)))
            return false;
    return true;
}

void arena_free(struct arena *arena)
{
    while (arena->newest) {
        struct expr *node = arena->newest;
        arena->newest = node->older;
        buffer_free(&node->bytes);
        free(node->args);
        free(node);
    }
}
