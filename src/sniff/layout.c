/* A layout in words, one finding on a line, each with whether it was given or guessed. */
#include "sniff/layout.h"

#include "time/interval_style.h"

#include <inttypes.h>
#include <stdlib.h>

void layout_free(struct input_layout *layout)
{
    interval_style_free(layout->intervals);
    buffer_free(&layout->name_text);
    free(layout->names);
    free(layout->facts);
}

static void explain_delimiter(const struct input_layout *layout, struct buffer *out)
{
    static const char DELIMITERS[] = {',', '\t', ';', '|'};
    static const char *const NAMES[] = {"comma", "tab", "semicolon", "bar"};
    const struct dialect *dialect = &layout->dialect;
    const char *origin = layout->has_sep_line ? "from the sep= line" : "detected";
    const char *known = memchr(DELIMITERS, dialect->delimiter, sizeof DELIMITERS);
    buffer_printf(out, "  delimiter:   ");
    if (known)
        buffer_printf(out, "%s", NAMES[known - DELIMITERS]);
    else
        buffer_printf(out, "'%s'", show((struct text){&dialect->delimiter, 1}).text);
    buffer_printf(out, " (%s); spaces around cells are %s%s\n",
                  layout->options->delimiter ? "given" : origin, dialect->trim ? "trimmed" : "kept",
                  layout->schema.decimal_mark == ',' ? "; numbers may have a decimal comma" : "");
}

static void explain_header(const struct input_layout *layout, struct buffer *out)
{
    size_t width = layout->schema.width;
    buffer_printf(out, "  header:      %s %" PRIu64 "%s; %zu column%s",
                  layout->options->no_header ? "none, the rows start on line" : "line",
                  layout->first_line,
                  layout->first_line > 1 ? ", and what is above is skipped" : "", width,
                  width == 1 ? "" : "s");
    if (layout->header_width > width)
        buffer_printf(out, ", without %zu empty at the end", layout->header_width - width);
    buffer_append_char(out, '\n');
}

static void explain_role(const struct input_layout *layout, const char *topic, size_t column,
                         bool given, struct buffer *out)
{
    buffer_printf(out, "  %-13s'%s' (column %zu, %s)\n", topic, layout_name(layout, column).text,
                  column + 1, given ? "given" : "detected");
}

static void explain_interval(const struct input_layout *layout, struct buffer *out)
{
    const struct input_options *options = layout->options;
    const struct roles *roles = &layout->roles;
    explain_role(layout, roles->form == INTERVAL_PERIOD ? "period:" : "start:", roles->first,
                 options->start || options->period, out);
    if (roles->second != NO_COLUMN)
        explain_role(layout, options->duration ? "duration:" : "end:", roles->second,
                     options->end || options->duration, out);
    else if (options->duration)
        buffer_printf(out, "  duration:    %s\n", show(text_of(options->duration)).text);
    buffer_printf(out, "  times:       ");
    interval_explain(layout->intervals, out);
    buffer_append_char(out, '\n');
}

static void explain_uncertainty(const struct input_layout *layout, struct buffer *out)
{
    const struct roles *roles = &layout->roles;
    if (roles->prob != NO_COLUMN)
        explain_role(layout, "probability:", roles->prob, layout->options->prob != NULL, out);
    else
        buffer_printf(out, "  probability: 1 for every row%s\n",
                      roles->lineage == NO_COLUMN ? "" : " whose lineage lacks a weight");
    if (roles->lineage != NO_COLUMN)
        explain_role(layout, "lineage:", roles->lineage, false, out);
    else if (roles->id != NO_COLUMN)
        explain_role(layout, "id:", roles->id, true, out);
    else
        buffer_printf(out, "  lineage:     a variable for each row, by its number\n");
}

static void explain_facts(const struct input_layout *layout, struct buffer *out)
{
    const struct schema *schema = &layout->schema;
    buffer_printf(out, "  facts:       ");
    for (size_t i = 0; i < schema->fact_count; i++)
        buffer_printf(out, "%s'%s'", i ? ", " : "", layout_name(layout, schema->facts[i]).text);
    buffer_printf(out, "%s\n", schema->fact_count ? "" : "none");
    buffer_printf(out, "  NULL:        an empty cell");
    for (size_t i = 0; i < schema->nulls.count; i++)
        buffer_printf(out, ", '%s'", show(schema->nulls.items[i]).text);
    buffer_append_char(out, '\n');
}

void layout_explain(const struct input_layout *layout, const struct source *source,
                    struct buffer *out)
{
    buffer_printf(out, "  text:        ");
    source_explain(source, out);
    buffer_append_char(out, '\n');
    explain_delimiter(layout, out);
    explain_header(layout, out);
    explain_interval(layout, out);
    explain_uncertainty(layout, out);
    explain_facts(layout, out);
}
