/* The survey's findings in words, one on a line, each with whether it was given or guessed. */
#include "input/state.h"

#include <inttypes.h>

static void start_line(struct buffer *out, const char *topic)
{
    buffer_printf(out, "  %-13s", topic);
}

static void explain_delimiter(const struct input *input, struct buffer *out)
{
    static const char *const ORIGINS[] = {[DELIMITER_DETECTED] = "detected",
                                          [DELIMITER_DECLARED] = "from the sep= line",
                                          [DELIMITER_GIVEN] = "given"};
    static const char DELIMITERS[] = {',', '\t', ';', '|'};
    static const char *const NAMES[] = {"comma", "tab", "semicolon", "bar"};
    const struct dialect *dialect = &input->layout.dialect;
    const char *known = memchr(DELIMITERS, dialect->delimiter, sizeof DELIMITERS);
    start_line(out, "delimiter:");
    if (known)
        buffer_printf(out, "%s", NAMES[known - DELIMITERS]);
    else
        buffer_printf(out, "'%s'", show((struct text){&dialect->delimiter, 1}).text);
    buffer_printf(out, " (%s); spaces around cells are %s%s\n", ORIGINS[input->delimiter_origin],
                  dialect->trim ? "trimmed" : "kept",
                  input->layout.schema.decimal_mark == ',' ? "; numbers may have a decimal comma"
                                                           : "");
}

static void explain_header(const struct input *input, struct buffer *out)
{
    size_t width = input->layout.schema.width;
    start_line(out, "header:");
    buffer_printf(out, "%s %" PRIu64 "%s; %zu column%s",
                  input->options->no_header ? "none, the rows start on line" : "line",
                  input->first_line, input->first_line > 1 ? ", and what is above is skipped" : "",
                  width, width == 1 ? "" : "s");
    if (input->header_width > width)
        buffer_printf(out, ", without %zu empty at the end", input->header_width - width);
    buffer_append_char(out, '\n');
}

static void explain_role(const struct input *input, const char *topic, size_t column, bool given,
                         struct buffer *out)
{
    start_line(out, topic);
    buffer_printf(out, "'%s' (column %zu, %s)\n", column_name(input, column).text, column + 1,
                  given ? "given" : "detected");
}

static void explain_interval(const struct input *input, struct buffer *out)
{
    const struct input_options *options = input->options;
    const struct roles *roles = &input->roles;
    explain_role(input, roles->form == INTERVAL_PERIOD ? "period:" : "start:", roles->first,
                 options->start || options->period, out);
    if (roles->second != NO_COLUMN) {
        explain_role(input, options->duration ? "duration:" : "end:", roles->second,
                     options->end || options->duration, out);
    } else if (options->duration) {
        start_line(out, "duration:");
        buffer_printf(out, "%s\n", show(text_of(options->duration)).text);
    }
    start_line(out, "times:");
    interval_explain(input->intervals, out);
    buffer_append_char(out, '\n');
}

static void explain_uncertainty(const struct input *input, struct buffer *out)
{
    const struct roles *roles = &input->roles;
    if (roles->prob != NO_COLUMN) {
        explain_role(input, "probability:", roles->prob, input->options->prob != NULL, out);
    } else {
        start_line(out, "probability:");
        buffer_printf(out, "1 for every row%s\n",
                      roles->lineage == NO_COLUMN ? "" : " whose lineage lacks a weight");
    }
    if (roles->lineage != NO_COLUMN) {
        explain_role(input, "lineage:", roles->lineage, false, out);
    } else if (roles->id != NO_COLUMN) {
        explain_role(input, "id:", roles->id, true, out);
    } else {
        start_line(out, "lineage:");
        buffer_printf(out, "a variable for each row, by its number\n");
    }
}

static void explain_facts(const struct input *input, struct buffer *out)
{
    const struct schema *schema = &input->layout.schema;
    start_line(out, "facts:");
    for (size_t i = 0; i < schema->fact_count; i++)
        buffer_printf(out, "%s'%s'", i ? ", " : "", column_name(input, schema->facts[i]).text);
    buffer_printf(out, "%s\n", schema->fact_count ? "" : "none");
    start_line(out, "NULL:");
    buffer_printf(out, "an empty cell");
    for (size_t i = 0; i < schema->nulls.count; i++)
        buffer_printf(out, ", '%s'", show(schema->nulls.items[i]).text);
    buffer_append_char(out, '\n');
}

void input_explain(const struct input *input, struct buffer *out)
{
    start_line(out, "text:");
    source_explain(input->source, out);
    buffer_append_char(out, '\n');
    explain_delimiter(input, out);
    explain_header(input, out);
    explain_interval(input, out);
    explain_uncertainty(input, out);
    explain_facts(input, out);
}
