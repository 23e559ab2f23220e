#include "sniff/decimal_marks.h"

#include "sniff/evidence.h"
#include "sniff/sample_pass.h"
#include "sniff/vocabulary.h"

/* Which of the two marks a file's numbers have, as far as its sample shows. */
struct marks_seen {
    bool comma, point, doubtful_point;
};

static bool find_marks_seen(struct sample_pass *sample, struct marks_seen *seen)
{
    while (sample_next(sample))
        for (size_t column = 0; column < sample->record->count; column++) {
            struct text cell = trimmed(sample->cells[column]);
            decimal value = 0;
            seen->comma |=
                text_holds(cell, ',') && number_read(cell, ',', true, &value) == DECIMAL_OK;
            seen->point |=
                text_holds(cell, '.') && number_read(cell, '.', true, &value) == DECIMAL_OK;
            seen->doubtful_point |= number_is_doubtful(cell, '.');
        }
    return sample_close(sample);
}

bool check_decimal_marks(const struct file_form *form, struct text sample, bool whole,
                         const struct input_layout *layout, struct error *err)
{
    const char *format = layout->options->time_format;
    char own = form->dialect.delimiter;
    struct marks_seen seen = {0};
    if (own == layout->dialect.delimiter || format_is(format, POINT_FORMAT) ||
        format_is(format, COMMA_FORMAT))
        return true;
    struct sample_pass pass;
    sample_open_file(&pass, layout, sample, whole, form, err);
    if (!find_marks_seen(&pass, &seen))
        return false;
    bool lead_has_commas = evidence_of_decimal_commas(layout);
    bool may_have_commas = lead_has_commas || own == ';' || seen.comma;
    bool in_doubt =
        !whole || seen.doubtful_point || (lead_has_commas && (seen.comma || seen.point));
    return !may_have_commas || !in_doubt ||
           fail(err,
                "%s: has another delimiter than %s, and so may have another decimal mark; save the "
                "files alike or, if all have one mark, name it with --time-format=" POINT_FORMAT
                " or --time-format=" COMMA_FORMAT,
                label_of_line(&layout->schema, line_of_file(form->file, 1)),
                label_of_line(&layout->schema, layout->first_line));
}
