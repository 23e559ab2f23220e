/* A layout in words, one finding on a line, each with whether it was given or guessed. */
#include "sniff/layout.h"

#include "sniff/vocabulary.h"
#include "theta/filter.h"
#include "time/interval_style.h"

#include <inttypes.h>
#include <stdlib.h>

void layout_free(struct input_layout *layout)
{
    filter_free(layout->filter);
    interval_style_free(layout->intervals);
    buffer_free(&layout->name_text);
    free(layout->names);
    free(layout->facts);
    free(layout->seen);
    free(layout->tops);
    buffer_free(&layout->top_text);
    for (size_t i = 0; i < layout->later_count; i++) {
        buffer_free(&layout->later_samples[i].text);
        file_form_free(&layout->later_samples[i].form);
    }
    free(layout->later_samples);
    buffer_free(&layout->ruler);
    buffer_free(&layout->guesses);
}

bool layout_reads_instants(const struct input_layout *layout)
{
    return layout->roles.form == INTERVAL_INSTANT && !layout->options->until_next;
}

void layout_interval_cells(const struct input_layout *layout, const struct text *cells,
                           struct written_time out[2])
{
    const size_t columns[] = {layout->roles.first, layout->second_cell};
    for (size_t i = 0; i < 2; i++) {
        size_t clock = layout->roles.clocks[i];
        out[i] =
            (struct written_time){columns[i] == NO_COLUMN ? TEXT("") : trimmed(cells[columns[i]]),
                                  clock == NO_COLUMN ? (struct text){0} : trimmed(cells[clock])};
    }
}

static void explain_delimiter(const struct input_layout *layout, struct buffer *out)
{
    static const char DELIMITERS[] = {',', '\t', ';', '|', DELIMITER_BLANK};
    static const char *const NAMES[] = {"comma", "tab", "semicolon", "bar", "blank"};
    const struct dialect *dialect = &layout->dialect;
    const char *origin = layout->has_sep_line ? "from the sep= line" : "detected";
    const char *known = memchr(DELIMITERS, dialect->delimiter, sizeof DELIMITERS);
    buffer_printf(out, "  delimiter:   ");
    if (known)
        buffer_printf(out, "%s", NAMES[known - DELIMITERS]);
    else
        buffer_printf(out, "'%s'", show((struct text){&dialect->delimiter, 1}).text);
    if (dialect->rows.ruler.len > 0)
        buffer_printf(out, ", at the gaps in the header's rule");
    buffer_printf(out, " (%s); spaces around cells are %s%s\n",
                  layout->options->delimiter ? "given" : origin, dialect->trim ? "trimmed" : "kept",
                  layout->schema.decimal_mark == ',' ? "; numbers may have a decimal comma" : "");
}

static void explain_header(const struct input_layout *layout, struct buffer *out)
{
    size_t width = layout->schema.width;
    uint64_t line = own_line(larger(layout->first_line, layout->tops[layout->lead].rows_line));
    buffer_printf(out, "  header:      %s %" PRIu64 "%s; %zu column%s",
                  layout->options->no_header ? "none, the rows start on line" : "line", line,
                  line > 1 ? ", and what is above is skipped" : "", width, width == 1 ? "" : "s");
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

static void explain_clock(const struct input_layout *layout, const char *topic, size_t which,
                          bool given, struct buffer *out)
{
    if (layout->roles.clocks[which] != NO_COLUMN)
        explain_role(layout, topic, layout->roles.clocks[which], given, out);
}

static void explain_interval(const struct input_layout *layout, struct buffer *out)
{
    const struct input_options *options = layout->options;
    const struct roles *roles = &layout->roles;
    if (roles->form == INTERVAL_NONE) {
        buffer_printf(out, "  times:       none; every row holds from -infinity on\n");
        return;
    }
    bool instant = layout_reads_instants(layout);
    bool given = options->start || options->period || options->at;
    const char *topic = roles->form == INTERVAL_PERIOD ? "period:" : "start:";
    explain_role(layout, instant ? "instant:" : topic, roles->first, given, out);
    explain_clock(layout, instant ? "its time:" : "start time:", 0, given, out);
    if (roles->second != NO_COLUMN)
        explain_role(layout, options->duration ? "duration:" : "end:", roles->second,
                     options->end || options->duration, out);
    else if (options->duration)
        buffer_printf(out, "  duration:    %s\n", show(text_of(options->duration)).text);
    explain_clock(layout, "end time:", 1, options->end != NULL, out);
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
    const struct file_list *folder = layout->schema.folder;
    if (folder)
        buffer_printf(
            out, "  folder:      %zu file%s; text, delimiter and header are those of %s\n",
            folder->count, folder->count == 1 ? "" : "s", folder->items[layout->lead].label);
    buffer_printf(out, "  text:        ");
    source_explain(source, out);
    buffer_append_char(out, '\n');
    explain_delimiter(layout, out);
    explain_header(layout, out);
    explain_interval(layout, out);
    explain_uncertainty(layout, out);
    explain_facts(layout, out);
    buffer_append(out, buffer_text(&layout->guesses));
}
