/* CSV and TSV. The rows hold their facts as finished text, so a line is a few copies. */
#include "output/encoder.h"

#include "csv/quote.h"

static void begin(struct document *document, struct buffer *out)
{
    char delimiter = document->format->delimiter;
    for (size_t i = 0; i < document->count; i++) {
        (i ? buffer_append_cell : buffer_append_first_cell)(out, document->columns[i].name,
                                                            delimiter);
        buffer_append_char(out, (char)(i + 1 < document->count ? delimiter : '\n'));
    }
}

static __attribute__((noinline)) char *quote_in_place(struct encoder *encoder, char *start,
                                                      char *end)
{
    buffer_clear(&encoder->scratch);
    buffer_append(&encoder->scratch, text_between(start, end));
    if (encoder->scratch.failed)
        fail_memory(encoder->output->err);
    return put_cell(start, buffer_text(&encoder->scratch), encoder->document.format->delimiter);
}

/* Ends the lineage cell that was written from `start` to `end`. */
static inline char *end_lineage(struct encoder *encoder, char *start, char *end, bool odd)
{
    if (odd)
        end = quote_in_place(encoder, start, end);
    *end = encoder->document.format->delimiter;
    return end + 1;
}

static ALWAYS_INLINE void put_line(struct encoder *encoder, const struct result_row *row,
                                   unsigned roles)
{
    encoder_spell_times(encoder, row, roles);
    struct buffer *out = &encoder->output->bytes;
    const struct concatenation *lineage = &row->lineage;
    const struct signs *signs = encoder->signs;
    char delimiter = encoder->document.format->delimiter;
    bool odd = false;
    size_t size = OWN_CELLS_MAX + lineage_text_max(row, roles, &odd);
    struct text figures = figures_of(row, roles);
    char *to = buffer_reserve(out, row->facts[SIDE_R].len + row->facts[SIDE_S].len + figures.len +
                                       (odd ? cell_text_max(size) : size));
    if (!to) {
        fail_memory(encoder->output->err);
        return;
    }

    if (roles & ROLE(WINDOW)) {
        *to++ = window_letter(row->window->kind);
        *to++ = delimiter;
    }
    to = put_padded(put_padded(to, row->facts[SIDE_R]), row->facts[SIDE_S]);
    if (figures.len > 0)
        to = put_padded(to, figures);
    if (roles & ROLE(LINEAGE))
        to = end_lineage(encoder, to, put_concatenation(to, lineage, signs), odd);
    if (roles & ROLE(LINEAGE_A))
        to = end_lineage(encoder, to, put_disjunction(to, lineage->a, signs), odd);
    if (roles & ROLE(LINEAGE_B))
        to = end_lineage(encoder, to, put_disjunction(to, lineage->b, signs), odd);
    if (roles & TIME_ROLES) {
        to = put_padded(to, encoder_time(encoder, 0));
        *to++ = delimiter;
    }
    if (roles & ROLE(END)) {
        to = put_padded(to, encoder_time(encoder, 1));
        *to++ = delimiter;
    }
    if (roles & ROLE(CHANCE))
        to = put_chance(to, row->chance, encoder->document.precision) + 1; /* ends in '\n' */
    else
        to[-1] = '\n';
    buffer_end_at(out, to);
    encoder_end_row(encoder);
}

/* The usual sets of columns each get a copy that need not ask which columns there are. */
static __attribute__((flatten)) void consume(struct row_consumer *self,
                                             const struct result_row *row)
{
    enum { BARE = ROLE(START) | ROLE(END) | ROLE(CHANCE), USUAL = BARE | ROLE(LINEAGE) };
    struct encoder *encoder = (struct encoder *)self;
    unsigned roles = encoder->document.roles & ~(ROLE(FACT) | ROLE(FACT_OF_S));
    if (roles == USUAL)
        put_line(encoder, row, USUAL);
    else if (roles == BARE)
        put_line(encoder, row, BARE);
    else
        put_line(encoder, row, roles);
}

const struct format csv_format = {
    .name = "csv", .suffixes = {".csv"}, .delimiter = ',', .begin = begin, .consume = consume};
const struct format tsv_format = {.name = "tsv",
                                  .suffixes = {".tsv", ".tab"},
                                  .delimiter = '\t',
                                  .begin = begin,
                                  .consume = consume};
