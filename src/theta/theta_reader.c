/* The commonest θ, one column on each side, takes a short cut that copies nothing. */
#include "theta/theta_reader.h"

#include "theta/box.h"
#include "theta/compiled.h"
#include "theta/evaluator.h"
#include "theta/key.h"
#include "theta/operand.h"
#include "theta/row_fault.h"

#include <stdlib.h>

struct theta_reader {
    size_t key_column; /* if that is all there is to do; else NO_COLUMN */
    const struct theta *theta;
    struct workspace space;
    struct buffer key;
    struct buffer operands;
    struct box_shape shape;
    struct box *rows_read; /* or NULL */
};

struct theta_reader *theta_reader_new(const struct theta *theta, enum side side, struct error *err)
{
    struct theta_reader *reader = allocate(sizeof *reader, err);
    if (!reader)
        return NULL;
    *reader = (struct theta_reader){
        .key_column = NO_COLUMN,
        .theta = theta,
        .shape = box_shape_of(theta, side),
    };
    if (theta->part_count == 1 && theta->ends_raw &&
        theta->parts[0].of[side]->kind == EXPR_COLUMN && theta->operands[side].count == 0)
        reader->key_column = theta->parts[0].of[side]->index;
    if ((!theta->calculates || (reader->rows_read = allocate(reader->shape.size, err))) &&
        workspace_init(&reader->space, theta->schemas[side], side, &theta->profile, err))
        return reader;
    free(reader->rows_read);
    free(reader);
    return NULL;
}

static void hand_over_box(struct theta *theta, struct theta_reader *reader)
{
    struct box **all = &theta->rows_read[reader->shape.side];
    if (*all) {
        box_add_box(&reader->shape, *all, reader->rows_read);
    } else {
        *all = reader->rows_read;
        reader->rows_read = NULL;
    }
}

void theta_reader_finish(struct theta *theta, struct theta_reader *reader)
{
    if (!reader)
        return;
    if (theta)
        profile_merge(&theta->profile, &reader->space.profile);
    if (theta && reader->rows_read)
        hand_over_box(theta, reader);
    free(reader->rows_read);
    workspace_free(&reader->space);
    buffer_free(&reader->key);
    buffer_free(&reader->operands);
    free(reader);
}

static void make_key(struct theta_reader *reader, struct evaluation *eval, struct theta_row *out)
{
    const struct theta *theta = reader->theta;
    bool null = false;
    out->null_key = false;
    buffer_clear(&reader->key);
    for (size_t i = 0; i < theta->part_count; i++) {
        const struct expr *part = theta->parts[i].of[reader->space.side];
        union value value = evaluate(eval, part);
        null |= value_is_null(part->type, value);
        out->null_key = null && !theta->nulls_match;
        if (i + 1 < theta->part_count || !theta->ends_raw) {
            key_append(&reader->key, part->type, value);
        } else if (i == 0 && !null && !evaluation_holds(eval, value.text)) {
            out->key = value.text; /* a cell, or a temporary that nothing else will use */
            return;
        } else if (value.text.ptr) {
            buffer_append_padded(&reader->key, value.text);
        }
    }
    out->key = buffer_text(&reader->key);
}

static void make_operands(struct theta_reader *reader, struct evaluation *eval)
{
    const struct operand_layout *list = &reader->theta->operands[reader->space.side];
    struct buffer *operands = &reader->operands;
    buffer_clear(operands);
    if (list->count == 0 || !buffer_reserve(operands, list->count * OPERAND_SIZE))
        return;
    operands->len = list->count * OPERAND_SIZE;
    for (size_t i = 0; i < list->count; i++) {
        const struct expr *node = list->items[i].node;
        operand_store(operands, i * OPERAND_SIZE, node->type, evaluate(eval, node));
    }
}

__attribute__((noinline)) static bool evaluate_row(struct theta_reader *reader,
                                                   const struct row_values *row,
                                                   struct theta_row *out, struct error *err)
{
    struct evaluation eval;
    evaluation_start(&eval, &reader->space);
    reader->space.row = *row;
    make_operands(reader, &eval);
    out->operands = buffer_text(&reader->operands);
    make_key(reader, &eval, out); /* last, as the key may stay in a temporary */
    if (reader->key.failed || reader->operands.failed)
        return fail_memory(err);
    if (eval.fault != FAULT_NONE)
        return fail_row(reader->theta, &eval, err);
    if (reader->rows_read)
        box_add_row(&reader->shape, reader->rows_read, out->operands.ptr);
    profile_note_row(&reader->space.profile, reader->space.side, row->cells, row->line);
    return true;
}

bool theta_prepare(struct theta_reader *reader, const struct row_values *row, struct theta_row *out,
                   struct error *err)
{
    if (reader->key_column == NO_COLUMN)
        return evaluate_row(reader, row, out, err);
    struct text cell = row->cells[reader->key_column];
    bool null = text_is_null(cell, reader->space.nulls);
    *out = (struct theta_row){.key = {cell.ptr, null ? 0 : cell.len},
                              .operands = {cell.ptr, 0},
                              .null_key = null && !reader->theta->nulls_match};
    return true;
}

bool theta_find_key(struct theta_reader *reader, const struct text *cells, struct theta_row *out,
                    struct error *err)
{
    struct row_values row = {.cells = cells};
    if (reader->key_column != NO_COLUMN)
        return theta_prepare(reader, &row, out, err);
    struct evaluation eval;
    evaluation_start(&eval, &reader->space);
    reader->space.row = row;
    make_key(reader, &eval, out);
    if (reader->key.failed)
        return fail_memory(err);
    return eval.fault != FAULT_SYSTEM || fail_row(reader->theta, &eval, err);
}
