#include "sniff/open_file.h"

#include "csv/lines.h"
#include "sniff/column_order.h"
#include "sniff/decimal_marks.h"
#include "sniff/line_kind.h"
#include "sniff/sample_pass.h"
#include "sniff/sniff.h"
#include "time/fields.h"

/* A comment, or a line of BED's header, that cannot have times in cells of their own. */
static bool is_never_a_row(struct text line, const struct input_options *options)
{
    if (!options->no_header || options->always)
        return false;
    if (!has_digit(line))
        return starts_with(line, TEXT("#")) || starts_as_bed_header(line);
    for (size_t i = 0; i < line.len; i++)
        if (text_holds(TEXT(",;\t|"), line.ptr[i]))
            return false;
    return starts_with(line, TEXT("track name=")) && !options->delimiter;
}

bool sample_is_empty(struct text sample, bool whole, const struct input_options *options)
{
    while (whole && sample.len > 0) {
        struct text line = {sample.ptr, 0};
        bool filled = false;
        for (; line.len < sample.len && !is_line_end(line.ptr[line.len]); line.len++)
            filled |= !text_holds(TEXT(" \t\",;\x1A"), line.ptr[line.len]);
        if (filled && !is_never_a_row(line, options))
            return false;
        drop_bytes(&sample, smaller(line.len + 1, sample.len));
    }
    return whole;
}

/* A rule below the header would be a part of the file's own dialect. */
static bool starts_as_lead(const struct open_file *file, const struct input_layout *layout)
{
    struct text rest = file->sample;
    if (layout->top_text.len == 0 || !drop_prefix(&rest, buffer_text(&layout->top_text)))
        return false;
    if (rest.len == 0 || !is_line_end(*rest.ptr))
        return rest.len == 0 && file->whole;
    while (rest.len > 0 && ascii_is_space(*rest.ptr))
        drop_bytes(&rest, 1);
    return rest.len == 0 || !text_holds(TEXT("-=+|:"), *rest.ptr);
}

/* *width is that of the header that this delimiter gives. */
static bool try_form(struct open_file *file, const struct input_layout *layout, char delimiter,
                     size_t *width, struct error *err)
{
    struct input_layout own = {.schema.label = source_label(file->source),
                               .options = layout->options,
                               .sample = file->sample,
                               .sample_is_whole = file->whole};
    bool found = sniff_names(&own, delimiter, err);
    file->empty = found && own.first_line == 0;
    if (file->empty)
        found = file->whole || fail(err,
                                    "%s: the first row does not end within the first MiB, from "
                                    "which the columns are found; start it with a shorter header",
                                    own.schema.label);
    else if (found && !layout->options->no_header)
        found = column_order_find(&file->form, &own, layout, err);
    if (found) {
        file->form.dialect = own.dialect;
        if (layout->options->no_header) /* its first row's quotes are judged as any other's */
            file->form.dialect.rows.width = layout->header_width;
        file->form.ruler = own.ruler;
        own.ruler = (struct buffer){0};
    }
    *width = own.header_width;
    layout_free(&own);
    return found;
}

/* The lead's delimiter is tried first. If the file's own does not fit either, the error is that of
 * the one under which it has more columns. */
static bool find_form(struct open_file *file, const struct input_layout *layout, struct error *err)
{
    size_t widths[2] = {0};
    struct error first = {ERROR_NONE, ""};
    if (try_form(file, layout, layout->dialect.delimiter, &widths[0], &first))
        return true;
    bool may_differ = first.kind == ERROR_INPUT && !layout->options->delimiter;
    if (may_differ && try_form(file, layout, 0, &widths[1], err))
        return file->empty ||
               check_decimal_marks(&file->form, file->sample, file->whole, layout, err);
    if (!may_differ || (err->kind == ERROR_INPUT && widths[1] <= widths[0]))
        *err = first;
    return false;
}

bool open_file_make(struct open_file *file, const struct listed_file *listed, size_t index,
                    const struct input_layout *layout, const struct warnings *warnings,
                    struct error *err)
{
    file->source = source_open(listed->path, layout->options->encoding, warnings, err);
    if (!file->source || !source_sample(file->source, &file->sample, &file->whole, err))
        return false;
    file->form = layout_form(layout);
    file->form.file = index;
    file->empty =
        index < layout->lead || (index > layout->lead && !layout->options->no_header &&
                                 sample_is_empty(file->sample, file->whole, layout->options));
    return file->empty || index == layout->lead || starts_as_lead(file, layout) ||
           find_form(file, layout, err);
}

void open_file_close(struct open_file *file)
{
    source_close(file->source);
    file_form_free(&file->form);
    *file = (struct open_file){0};
}

bool open_file_learn_top(const struct open_file *file, struct input_layout *layout,
                         struct error *err)
{
    const struct file_top *top = &layout->tops[file->form.file];
    if (top->has_rows)
        return true;
    struct sample_pass sample;
    sample_open_file(&sample, layout, file->sample, file->whole, &file->form, err);
    while (!top->has_rows && sample_next(&sample))
        line_kind_learn(layout, &sample.batch, sample.record);
    return sample_close(&sample) &&
           (top->has_rows || !top->has_titles || file->form.file == layout->lead ||
            fail(err,
                 PLACE ": is no row, and the file has none with the %zu columns of the others; "
                       "mend it, or move it out of the folder",
                 PLACE_ARGS(&layout->schema, top->first_line), layout->schema.width));
}
