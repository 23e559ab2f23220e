/* A row's lineage from its cell: parse, find the probability, print in the output's notation.
 * A plain name, which is what most cells hold, skips all three and borrows the cell. */
#include "probability/lineage_reader.h"

#include "lineage/alternatives.h"
#include "lineage/parse.h"
#include "lineage/print.h"
#include "probability/inference.h"

#include <stdlib.h>

struct lineage_reader {
    enum notation notation;
    struct lineage_variable lone, alternative;
    struct buffer shown;
    struct buffer weight; /* of a lone variable, from its row's p */
    struct formula formula;
    struct circuit circuit;
};

struct lineage_reader *lineage_reader_new(enum notation notation, double epsilon, struct error *err)
{
    struct lineage_reader *reader = allocate(sizeof *reader, err);
    if (!reader)
        return NULL;
    *reader = (struct lineage_reader){
        .notation = notation, .circuit.epsilon = epsilon, .lone.known = true};
    return reader;
}

void lineage_reader_free(struct lineage_reader *reader)
{
    if (!reader)
        return;
    buffer_free(&reader->shown);
    buffer_free(&reader->weight);
    formula_free(&reader->formula);
    circuit_free(&reader->circuit);
    free(reader);
}

static struct buffer *emptied(struct buffer *buffer)
{
    buffer_clear(buffer);
    buffer->failed = false;
    return buffer;
}

__attribute__((noinline)) static bool spell_name(struct lineage_reader *reader,
                                                 const struct row_chance *row, struct lineage *out,
                                                 struct error *err)
{
    struct buffer *shown = emptied(&reader->shown);
    print_full_name(out->variables, shown);
    if (reader->notation == NOTATION_WEIGHTED) {
        buffer_append_char(shown, '[');
        print_row_weight(row, false, shown);
        buffer_append_char(shown, ']');
    }
    out->shown = buffer_text(shown);
    return !shown->failed || fail_memory(err);
}

/* Member by member, and from values: a copy of a whole struct that was just written stalls. */
static inline void set_variable(struct lineage *out, const struct lineage_variable *variable,
                                struct text name, uint64_t hash, struct chance chance)
{
    out->shown = name;
    out->full = (struct text){name.ptr, 0};
    out->hash = hash;
    out->shape = SHAPE_VARIABLE;
    out->has_alternatives = out->is_plain_name = false;
    out->chance = chance;
    out->variables = variable;
    out->variable_count = 1;
}

static inline bool make_variable(struct lineage_reader *reader, struct text name, bool plain,
                                 const struct row_chance *row, struct lineage *out,
                                 struct error *err)
{
    uint64_t hash = hash_padded(name);
    struct chance chance = row->chance;
    reader->lone.name = name;
    reader->lone.hash = hash;
    reader->lone.chance = chance;
    set_variable(out, &reader->lone, name, hash, chance);
    out->is_plain_name = plain && reader->notation != NOTATION_WEIGHTED;
    if (out->is_plain_name)
        return true;
    reader->lone.plain = plain;
    return spell_name(reader, row, out, err);
}

bool lineage_alternative(struct lineage_reader *reader, struct text name, struct text tag,
                         const struct row_chance *row, struct lineage *out, struct error *err)
{
    reader->alternative = (struct lineage_variable){.name = name,
                                                    .tag = tag,
                                                    .hash = variable_hash(name, tag),
                                                    .chance = row->chance,
                                                    .known = true,
                                                    .plain = is_plain_name(name)};
    set_variable(out, &reader->alternative, name, reader->alternative.hash, row->chance);
    out->has_alternatives = true;
    return spell_name(reader, row, out, err);
}

bool lineage_name(struct lineage_reader *reader, struct text name, const struct row_chance *row,
                  struct lineage *out, struct error *err)
{
    return make_variable(reader, name, is_plain_name(name), row, out, err);
}

/* A row whose formula is one bare variable, negated or not, tells that variable's probability. */
static bool weigh_literal(struct lineage_reader *reader, bool negated, const struct row_chance *row,
                          struct error *err)
{
    if (reader->notation == NOTATION_WEIGHTED) {
        print_row_weight(row, negated, emptied(&reader->weight));
        if (reader->weight.failed)
            return fail_memory(err);
        reader->formula.variables[0].weight = buffer_text(&reader->weight);
    }
    return formula_weigh(&reader->formula, 0, negated ? chance_not(row->chance) : row->chance, err);
}

__attribute__((noinline)) static bool read_formula(struct lineage_reader *reader, struct text cell,
                                                   const struct row_chance *row,
                                                   struct lineage *out, struct error *err)
{
    struct formula *formula = &reader->formula;
    bool weighted;
    formula_clear(formula, cell.len);
    if (!formula_parse(formula, cell, &weighted, err))
        return false;

    uint32_t variable;
    bool negated;
    bool literal = formula_is_literal(formula, formula_root(formula), &variable, &negated);
    if (literal && !weighted && !weigh_literal(reader, negated, row, err))
        return false;
    out->chance = row->chance;
    if (!formula_find_groups(formula, err) ||
        !probability_of_formula(formula, &reader->circuit, &out->chance, err))
        return false;

    formula_print(formula, reader->notation, emptied(&reader->shown));
    bool hides_weights = formula->known_count && !literal && reader->notation != NOTATION_WEIGHTED;
    out->shown = buffer_text(&reader->shown);
    out->full = (struct text){cell.ptr, hides_weights ? cell.len : 0};
    out->hash = formula_hash(formula);
    out->shape = formula->terms[formula_root(formula)].shape;
    out->has_alternatives = formula->alternative_count > 0;
    out->is_plain_name = false;
    out->variables = formula->variables;
    out->variable_count = formula->variable_count;
    return !reader->shown.failed || fail_memory(err);
}

bool lineage_read(struct lineage_reader *reader, struct text cell, const struct row_chance *row,
                  struct lineage *out, struct error *err)
{
    if (is_plain_name(cell))
        return make_variable(reader, cell, true, row, out, err);
    return read_formula(reader, cell, row, out, err);
}
