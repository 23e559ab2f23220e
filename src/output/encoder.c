#include "output/encoder.h"

#include "sort/facts.h"

#include <stdlib.h>

static void encode_row(struct row_consumer *self, const struct result_row *row)
{
    struct encoder *encoder = encoder_begin_row(self, row);
    struct buffer *out = &encoder->output->bytes;
    encoder->document.format->encode(encoder, row, out);
    if (out->failed || encoder->spelled.failed || encoder->scratch.failed)
        fail_memory(encoder->output->err);
    encoder_end_row(encoder);
}

static void close_encoder(struct row_consumer *self, struct window_counts *sum)
{
    struct encoder *encoder = (struct encoder *)self;
    sum->written += encoder->written;
    buffer_free(&encoder->spelled);
    buffer_free(&encoder->scratch);
    free(encoder);
}

struct row_consumer *encoder_open(const struct document *document, struct task_output *output)
{
    struct encoder *encoder = malloc(sizeof *encoder + document->count * sizeof encoder->cells[0]);
    if (!encoder) {
        (void)fail_memory(output->err);
        return NULL;
    }
    *encoder = (struct encoder){.consumer = {encode_row, close_encoder},
                                .document = *document,
                                .output = output,
                                .signs = signs_of(document->notation),
                                .times = {{.time = DECIMAL_INFINITY}, {.time = DECIMAL_INFINITY}}};
    if (document->format->consume)
        encoder->consumer.consume = document->format->consume;
    return &encoder->consumer;
}

/* Writes a cell that is no fact and no figure. */
static char *put_own_cell(char *out, const struct encoder *encoder, const struct result_row *row,
                          enum column_role role)
{
    switch (role) {
    case COLUMN_WINDOW:
        *out = window_letter(row->window->kind);
        return out + 1;
    case COLUMN_LINEAGE:
        return put_concatenation(out, &row->lineage, encoder->signs);
    case COLUMN_LINEAGE_A:
        return put_disjunction(out, row->lineage.a, encoder->signs);
    case COLUMN_LINEAGE_B:
        return put_disjunction(out, row->lineage.b, encoder->signs);
    case COLUMN_CHANCE:
        return put_chance(out, row->chance, encoder->document.precision);
    case COLUMN_AT:
    case COLUMN_START:
    case COLUMN_END:
        return put_padded(out, encoder_time(encoder, role == COLUMN_END));
    default:
        return out;
    }
}

const struct text *encoder_cells(struct encoder *encoder, const struct result_row *row)
{
    buffer_clear(&encoder->spelled);
    size_t size = OWN_CELLS_MAX + lineage_text_max(row, encoder->document.roles, &(bool){false});
    char *out = buffer_reserve(&encoder->spelled, size);
    if (!out)
        return NULL;
    struct text facts[SIDES] = {row->facts[SIDE_R], row->facts[SIDE_S]};
    struct text figures = figures_of(row, encoder->document.roles);
    for (size_t i = 0; i < encoder->document.count; i++) {
        enum column_role role = encoder->document.columns[i].role;
        if (role == COLUMN_FACT || role == COLUMN_FACT_OF_S) {
            encoder->cells[i] = next_fact(&facts[role == COLUMN_FACT ? SIDE_R : SIDE_S]);
        } else if (FIGURE_ROLES & 1U << role) {
            encoder->cells[i] = next_fact(&figures);
        } else {
            const char *start = out;
            out = put_own_cell(out, encoder, row, role);
            encoder->cells[i] = text_between(start, out);
        }
    }
    return encoder->cells;
}
