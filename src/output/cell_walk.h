/* A row cell by cell, for a format that holds counted facts and must be nearly as fast as CSV. It
 * is inlined into the format's consume, and the format's functions into it. */
#ifndef TPJOIN_OUTPUT_CELL_WALK_H
#define TPJOIN_OUTPUT_CELL_WALK_H

#include "output/encoder.h"
#include "sort/facts.h"

/* Writes the line's next cell, which is padded, to padded memory, and returns the end. */
typedef char *cell_putter(void *line, char *to, struct text cell);

struct cell_style {
    cell_putter *put_text; /* for facts and lineage, which may hold any bytes */
    cell_putter *put_own;  /* for the rest: letters, digits, signs, and blanks between them */
    size_t growth;         /* the most bytes that they write for one of a cell, */
    size_t frame_size;     /* and besides, in a whole line */
};

static inline char *put_counted(char *to, struct text facts, cell_putter *put, void *line)
{
    while (facts.len > 0)
        to = put(line, to, next_fact(&facts));
    return to;
}

/* Spells a row's lineages one after the other. Where it has none of a kind, that one is empty. */
static inline void spell_lineages(char *to, const struct encoder *encoder,
                                  const struct concatenation *lineage, struct text cells[3])
{
    unsigned roles = encoder->document.roles;
    const struct signs *signs = encoder->signs;
    char *a = roles & ROLE(LINEAGE) ? put_concatenation(to, lineage, signs) : to;
    char *b = roles & ROLE(LINEAGE_A) ? put_disjunction(a, lineage->a, signs) : a;
    char *end = roles & ROLE(LINEAGE_B) ? put_disjunction(b, lineage->b, signs) : b;
    cells[0] = text_between(to, a);
    cells[1] = text_between(a, b);
    cells[2] = text_between(b, end);
}

/* Writes all cells after the output's bytes, and returns the end for buffer_end_at, or NULL after a
 * failure. Lineage and p are spelled first, since bytes that were just written are slow to copy. */
static inline char *put_cells(struct encoder *encoder, const struct result_row *row,
                              struct cell_style style, void *line)
{
    unsigned roles = encoder->document.roles;
    struct text figures = figures_of(row, roles);
    size_t own_size = OWN_CELLS_MAX + lineage_text_max(row, roles, &(bool){false});
    size_t size = row->facts[SIDE_R].len + row->facts[SIDE_S].len + figures.len + own_size;
    buffer_clear(&encoder->spelled);
    char *spelled = buffer_reserve(&encoder->spelled, own_size);
    char *to = buffer_reserve(&encoder->output->bytes, style.growth * size + style.frame_size);
    if (!spelled || !to) {
        fail_memory(encoder->output->err);
        return NULL;
    }
    char *chance_end = spelled;
    if (roles & ROLE(CHANCE))
        chance_end = put_chance(spelled, row->chance, encoder->document.precision);
    struct text lineages[3];
    spell_lineages(chance_end, encoder, &row->lineage, lineages);

    if (roles & ROLE(WINDOW)) {
        const char letter[1 + PADDING] = {window_letter(row->window->kind)};
        to = style.put_own(line, to, (struct text){letter, 1});
    }
    to = put_counted(to, row->facts[SIDE_R], style.put_text, line);
    to = put_counted(to, row->facts[SIDE_S], style.put_text, line);
    to = put_counted(to, figures, style.put_own, line);
    if (roles & ROLE(LINEAGE))
        to = style.put_text(line, to, lineages[0]);
    if (roles & ROLE(LINEAGE_A))
        to = style.put_text(line, to, lineages[1]);
    if (roles & ROLE(LINEAGE_B))
        to = style.put_text(line, to, lineages[2]);
    if (roles & TIME_ROLES)
        to = style.put_own(line, to, encoder_time(encoder, 0));
    if (roles & ROLE(END))
        to = style.put_own(line, to, encoder_time(encoder, 1));
    if (roles & ROLE(CHANCE))
        to = style.put_own(line, to, text_between(spelled, chance_end));
    return to;
}

#endif
