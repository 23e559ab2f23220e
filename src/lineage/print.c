/* NOT binds tightest, then AND, then OR. Only what binds more loosely than its parent gets
 * brackets. */
#include "lineage/print.h"

#include "base/numeral.h"
#include "lineage/parse.h"

/* Past this many places a probability is below CHANCE_FLOOR. */
enum { ZEROS_MAX = 400 };

static inline void print_operator(enum notation notation, struct text ascii, struct text unicode,
                                  struct buffer *out)
{
    if (notation == NOTATION_UNICODE)
        buffer_append(out, unicode);
    else
        buffer_append(out, ascii);
}

static void print_name(struct text name, bool plain, struct buffer *out)
{
    char *to = buffer_reserve(out, plain ? name.len : 2 * name.len + 2);
    if (!to)
        return;
    if (plain) {
        buffer_end_at(out, put_padded(to, name));
        return;
    }
    *to++ = '\'';
    for (size_t i = 0; i < name.len; i++) {
        if (name.ptr[i] == '\'')
            *to++ = '\'';
        *to++ = name.ptr[i];
    }
    *to++ = '\'';
    buffer_end_at(out, to);
}

void print_full_name(const struct lineage_variable *variable, struct buffer *out)
{
    print_name(variable->name, variable->plain, out);
    if (is_alternative(variable)) {
        buffer_append_char(out, '#');
        print_name(variable->tag, is_plain_name(variable->tag), out);
    }
}

static void print_variable(const struct lineage_variable *variable, enum notation notation,
                           struct buffer *out)
{
    print_full_name(variable, out);
    if (notation == NOTATION_WEIGHTED && variable->weight.len) {
        buffer_append_char(out, '[');
        chance_respell(variable->weight, '.', out);
        buffer_append_char(out, ']');
    }
}

static void print_term(const struct formula *formula, uint32_t index, enum shape parent,
                       enum notation notation, struct buffer *out)
{
    const struct term *terms = formula->terms;
    enum shape shape = terms[index].shape;
    if (shape == SHAPE_VARIABLE) {
        print_variable(&formula->variables[terms[index].first], notation, out);
        return;
    }
    if (shape > parent)
        buffer_append_char(out, '(');
    for (uint32_t at = terms[index].first; at != NO_TERM; at = terms[at].next) {
        if (shape == SHAPE_NOT)
            print_operator(notation, TEXT("!"), TEXT("¬"), out);
        else if (at != terms[index].first && shape == SHAPE_AND)
            print_operator(notation, TEXT(" & "), TEXT(" ∧ "), out);
        else if (at != terms[index].first)
            print_operator(notation, TEXT(" | "), TEXT(" ∨ "), out);
        print_term(formula, at, shape, notation, out);
    }
    if (shape > parent)
        buffer_append_char(out, ')');
}

void formula_print_conjunct(const struct formula *formula, uint32_t term, struct buffer *out)
{
    print_term(formula, term, SHAPE_AND, NOTATION_WEIGHTED, out);
    buffer_append(out, TEXT(" & "));
}

void formula_print(const struct formula *formula, enum notation notation, struct buffer *out)
{
    print_term(formula, formula_root(formula), SHAPE_OR, notation, out);
}

/* Replaces the number that starts at `start` by its complement: every digit is taken from 9, and
 * the last, which is not 0, from 10. */
static void complement_digits(struct buffer *out, size_t start)
{
    size_t len = out->len - start;
    char *end = buffer_reserve(out, len + ZEROS_MAX);
    struct numeral numeral;
    if (!end || !numeral_scan((struct text){end - len, len}, '.', &numeral))
        return;
    struct significant digits = numeral_significant(&numeral);
    char *to = end;
    if (digits.first - digits.point < ZEROS_MAX) {
        to = stpcpy(to, "0.");
        for (int64_t i = digits.point; i < digits.end; i++)
            *to++ = (char)('9' - numeral_digit(&numeral, i) + (i + 1 == digits.end));
    }
    memmove(end - len, end, (size_t)(to - end));
    buffer_end_at(out, to - len);
}

void print_row_weight(const struct row_chance *row, bool complement, struct buffer *out)
{
    struct chance chance = complement ? chance_not(row->chance) : row->chance;
    if (chance.p == 0 || chance.q == 0) {
        buffer_append_char(out, chance.p == 0 ? '0' : '1');
        return;
    }
    size_t start = out->len;
    chance_respell(row->text, row->mark, out);
    if (complement && !out->failed)
        complement_digits(out, start);
}
