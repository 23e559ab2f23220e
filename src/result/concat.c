#include "result/concat.h"

#define SIGN(text)                                                                                 \
    {                                                                                              \
        text, sizeof(text) - 1                                                                     \
    }

const struct signs *signs_of(enum notation notation)
{
    static const struct signs ascii = {SIGN(" & "), SIGN(" | "), SIGN("!")};
    static const struct signs unicode = {SIGN(" ∧ "), SIGN(" ∨ "), SIGN("¬")};
    return notation == NOTATION_UNICODE ? &unicode : &ascii;
}

static inline char *put_sign(char *out, const struct sign *sign)
{
    memcpy(out, sign->text, sizeof sign->text);
    return out + sign->len;
}

char *put_disjunction(char *out, const struct disjunction *rows, const struct signs *signs)
{
    const struct sign or_sign = signs->or_sign;
    const struct disjunct *disjunct = rows->first;
    for (size_t left = rows->count; left > 0; left--, disjunct = disjunct->next)
        out = put_sign(put_padded(out, disjunct_lineage(disjunct)), &or_sign);
    return rows->count ? out - or_sign.len : out;
}

/* A disjunction as the operand of an operator, which shapes beyond `loosest` bind less than. */
static inline char *put_operand(char *out, const struct disjunction *rows, enum shape loosest,
                                const struct signs *signs)
{
    if (rows->count == 1 && rows->first->shape <= loosest)
        return put_padded(out, disjunct_lineage(rows->first));
    *out = '(';
    out = put_disjunction(out + 1, rows, signs);
    *out = ')';
    return out + 1;
}

char *put_concatenation(char *out, const struct concatenation *lineage, const struct signs *signs)
{
    if (lineage->a->count == 0 || lineage->b->count == 0)
        return put_disjunction(out, lineage->a->count ? lineage->a : lineage->b, signs);
    if (lineage->connective == CONNECT_OR) {
        out = put_sign(put_disjunction(out, lineage->a, signs), &signs->or_sign);
        return put_disjunction(out, lineage->b, signs);
    }
    out = put_sign(put_operand(out, lineage->a, SHAPE_AND, signs), &signs->and_sign);
    if (lineage->connective == CONNECT_AND)
        return put_operand(out, lineage->b, SHAPE_AND, signs);
    return put_operand(put_sign(out, &signs->not_sign), lineage->b, SHAPE_NOT, signs);
}
