/* Works out the key and the operands of each row. The commonest θ, one column on each side, takes
 * a short cut that copies nothing. */
#include "theta/theta.h"

#include "theta/evaluator.h"
#include "theta/key.h"
#include "theta/operand.h"
#include "time/number.h"

#include <stdlib.h>

struct theta_reader {
    size_t key_column; /* if that is all there is to do; else NO_COLUMN */
    bool nulls_match;
    bool ends_raw; /* the key's last part */
    enum side side;
    const struct theta *theta;
    struct workspace space;
    struct buffer key;
    struct buffer operands;
};

static const char nothing[PADDING];

struct theta_reader *theta_reader_new(const struct theta *theta, enum side side, struct error *err)
{
    struct theta_reader *reader = malloc(sizeof *reader);
    if (!reader) {
        (void)fail_memory(err);
        return NULL;
    }
    *reader = (struct theta_reader){
        .key_column = NO_COLUMN,
        .nulls_match = theta->nulls_match,
        .ends_raw = theta->part_count > 0 && key_part_is_raw(theta, theta->part_count - 1),
        .side = side,
        .theta = theta,
        .space = {.nulls = theta->schemas[side]->nulls,
                  .decimal_comma = theta->schemas[side]->decimal_mark == ','},
    };
    if (theta->part_count == 1 && reader->ends_raw && theta->parts[0].of[side]->op == OP_COLUMN &&
        theta->operands[side].count == 0)
        reader->key_column = theta->parts[0].of[side]->index;
    if (census_copy(&reader->space.census, &theta->census, err))
        return reader;
    free(reader);
    return NULL;
}

void theta_reader_finish(struct theta *theta, struct theta_reader *reader)
{
    if (!reader)
        return;
    census_merge(&theta->census, &reader->space.census);
    points_merge(&theta->points[reader->side], &reader->space.points);
    workspace_free(&reader->space);
    buffer_free(&reader->key);
    buffer_free(&reader->operands);
    free(reader);
}

static void make_key(struct theta_reader *reader, struct evaluation *run, struct theta_row *out)
{
    const struct theta *theta = reader->theta;
    bool null = false;
    buffer_clear(&reader->key);
    for (size_t i = 0; i < theta->part_count; i++) {
        const struct node *part = theta->parts[i].of[reader->side];
        union value value = evaluate(run, part);
        null |= value_is_null(part->type, value);
        out->null_key = null && !reader->nulls_match;
        if (i + 1 < theta->part_count || !reader->ends_raw) {
            key_append(&reader->key, part->type, value);
        } else if (i == 0 && !null && part->op != OP_TEXT) {
            out->key = value.text; /* a cell, or a lane that nothing else will use */
            return;
        } else if (value.text.ptr) {
            char *to = buffer_reserve(&reader->key, value.text.len);
            if (to)
                buffer_end_at(&reader->key, put_padded(to, value.text));
        }
    }
    out->key = buffer_text(&reader->key);
}

static void make_operands(struct theta_reader *reader, struct evaluation *run)
{
    const struct operand_list *list = &reader->theta->operands[reader->side];
    struct buffer *operands = &reader->operands;
    buffer_clear(operands);
    if (list->count == 0 || !buffer_reserve(operands, list->count * OPERAND_SIZE))
        return;
    operands->len = list->count * OPERAND_SIZE;
    for (size_t i = 0; i < list->count; i++) {
        const struct node *node = list->items[i].node;
        operand_store(operands, i * OPERAND_SIZE, node->type, evaluate(run, node));
    }
}

static bool fail_row(const struct theta_reader *reader, const struct evaluation *run,
                     struct error *err)
{
    if (run->fault == FAULT_SYSTEM)
        return workspace_fail(&reader->space, err);
    const struct node *column = node_first_column(run->culprit);
    struct shown name = show(reader->theta->schemas[reader->side]->names[column->index]);
    struct shown cell = show(reader->space.cells[column->index]);
    if (run->fault == FAULT_NO_NUMBER)
        return fail(err,
                    "'%s' in column '%s' is no number, but --on uses it as one; if it means no "
                    "value, name it with --null, or else compare the column with text in quotes",
                    cell.text, name.text);
    if (run->fault == FAULT_COMMA)
        return fail(err,
                    "'%s' in column '%s' is no number, but --on uses it as one; if that is a "
                    "decimal comma, give --%c-time-format=" COMMA_FORMAT
                    " (or --time-format=" COMMA_FORMAT
                    " for both inputs), and else save it without thousands separators",
                    cell.text, name.text, "rs"[reader->side]);
    if (run->fault == FAULT_HUGE_NUMBER)
        return fail(err,
                    "the number '%s' in column '%s' is out of range (64 bits); compare the column "
                    "as text(), or name the value with --null",
                    cell.text, name.text);
    return fail(err,
                "with '%s' in column '%s', the arithmetic in '%s' goes out of range (64 bits); "
                "scale the numbers down in --on",
                cell.text, name.text, show(run->culprit->place.span).text);
}

__attribute__((noinline)) static bool evaluate_row(struct theta_reader *reader,
                                                   const struct text *cells, uint64_t line,
                                                   struct theta_row *out, struct error *err)
{
    struct evaluation run;
    evaluation_start(&run, &reader->space);
    reader->space.cells = cells;
    reader->space.line = line;
    out->null_key = false;
    make_operands(reader, &run);
    out->operands = buffer_text(&reader->operands);
    make_key(reader, &run, out); /* last, as the key may stay in a lane */
    if (reader->key.failed || reader->operands.failed)
        return fail_memory(err);
    if (run.fault != FAULT_NONE)
        return fail_row(reader, &run, err);
    census_count_row(&reader->space.census, reader->side, cells, line);
    return true;
}

bool theta_prepare(struct theta_reader *reader, const struct text *cells, uint64_t line,
                   struct theta_row *out, struct error *err)
{
    if (reader->key_column == NO_COLUMN)
        return evaluate_row(reader, cells, line, out, err);
    struct text cell = cells[reader->key_column];
    bool null = text_is_null(cell, reader->space.nulls);
    *out = (struct theta_row){.key = {cell.ptr, null ? 0 : cell.len},
                              .operands = {nothing, 0},
                              .null_key = null && !reader->nulls_match};
    return true;
}
