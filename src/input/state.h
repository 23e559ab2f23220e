/* An input's state, which the files of this module share. After the survey only the scanner
 * changes. */
#ifndef TPJOIN_INPUT_STATE_H
#define TPJOIN_INPUT_STATE_H

#include "input/dialect.h"
#include "input/roles.h"
#include "time/number.h"

struct input {
    struct input_layout layout;
    struct roles roles;
    struct interval_reader *intervals;
    size_t second_cell; /* interval_read's second cell: roles.second, or any if it needs none */
    char chance_mark;   /* the one to try first */

    size_t header_width; /* the header's cells, empty trailing ones too */
    size_t widest_row;   /* the cells that a row may have if those past the schema's are empty */
    uint64_t first_line; /* of the header; with --no-header, of the first row */
    enum delimiter_origin delimiter_origin;
    struct result_evidence result;

    const struct input_options *options;
    const struct warnings *warnings;
    struct source *source;
    struct scanner *scanner;

    /* What the schema points to. */
    char *stem;
    struct buffer name_text;
    struct text *names;
    size_t *facts;
};

/* The columns' names and roles, from the table's first record. They include empty trailing columns
 * until columns_settle has the table's true width. */
bool columns_read(struct input *input, const struct table_top *top, const struct csv_batch *batch,
                  struct error *err);
bool columns_settle(struct input *input, size_t width, struct error *err);

/* Whether a row's cells repeat the header, as they do where two exports were concatenated. */
bool columns_repeat(const struct input *input, const struct text *cells, size_t count);

/* Whether the input is like a result, or would be but for a title, a column or a row that someone
 * added. */
bool columns_suggest_result(const struct input *input);

/* The number of cells up to the last that is not empty. */
static inline size_t cells_reach(const struct text *cells, size_t count)
{
    while (count > 0 && cells[count - 1].len == 0)
        count--;
    return count;
}

/* Whether --time-format is the one of COMMA_FORMAT and POINT_FORMAT that is asked about. */
static inline bool states_mark(const struct input_options *options, const char *format)
{
    return options->time_format && strcmp(options->time_format, format) == 0;
}

/* In a result, decimal commas can only be those that its facts came with. */
static inline bool format_is_of_facts(const struct input *input)
{
    return states_mark(input->options, COMMA_FORMAT) &&
           (input->result.likeness == SURELY_A_RESULT || input->result.decimal_point);
}

/* The name of a column, for a message. */
static inline struct shown column_name(const struct input *input, size_t column)
{
    return show(input->names[column]);
}

#endif
