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
    buffer_append(&encoder->scratch, (struct text){start, (size_t)(end - start)});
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

static void encode(struct encoder *encoder, const struct result_row *row, struct buffer *out)
{
    const struct concatenation *lineage = &row->lineage;
    const struct signs *signs = encoder->signs;
    unsigned roles = encoder->document.roles;
    char delimiter = encoder->document.format->delimiter;
    bool odd = false;
    size_t size = OWN_CELLS_MAX + encoder_lineage_max(encoder, row, &odd);
    char *to = buffer_reserve(out, row->facts[SIDE_R].len + row->facts[SIDE_S].len +
                                       (odd ? cell_text_max(size) : size));
    if (!to)
        return;

    if (roles & ROLE(WINDOW)) {
        *to++ = window_letter(row->kind);
        *to++ = delimiter;
    }
    to = put_padded(put_padded(to, row->facts[SIDE_R]), row->facts[SIDE_S]);
    if (roles & ROLE(LINEAGE))
        to = end_lineage(encoder, to, put_concatenation(to, lineage, signs), odd);
    if (roles & ROLE(LINEAGE_A))
        to = end_lineage(encoder, to, put_disjunction(to, lineage->a, signs), odd);
    if (roles & ROLE(LINEAGE_B))
        to = end_lineage(encoder, to, put_disjunction(to, lineage->b, signs), odd);
    to = put_padded(to, encoder_time(encoder, 0));
    *to++ = delimiter;
    to = put_padded(to, encoder_time(encoder, 1));
    if (roles & ROLE(CHANCE)) {
        *to++ = delimiter;
        to = put_chance(to, row->chance, encoder->document.precision);
    }
    *to++ = '\n';
    buffer_end_at(out, to);
}

const struct format csv_format = {
    .name = "csv", .suffixes = {".csv"}, .delimiter = ',', .begin = begin, .encode = encode};
const struct format tsv_format = {.name = "tsv",
                                  .suffixes = {".tsv", ".tab"},
                                  .delimiter = '\t',
                                  .begin = begin,
                                  .encode = encode};
