#include "sniff/column_rules.h"

#include "sniff/earlier_result.h"
#include "sniff/sample_pass.h"
#include "sniff/vocabulary.h"

#include <stdlib.h>

/* Under the name `Confidence (%)`, 0.5 is probably not one half. */
bool refuse_bare_percentages(const struct trial *trial)
{
    const struct input_layout *layout = trial->layout;
    if (!trial->seen->bare_percentage || layout->options->prob)
        return true;
    return fail(trial->err,
                PLACE ": column '%s' is named as percentages, but its cells lack the %% "
                      "sign; write them as 70%%, or give --prob=%zu%s if they run from 0 to 1",
                PLACE_ARGS(&layout->schema, layout->first_line),
                layout_name(layout, layout->roles.prob).text, layout->roles.prob + 1,
                for_one_input(layout->options, "prob").text);
}

/* There is no probability, but a column is named as a score and has numbers from 0 to 1. */
bool doubt_unused_score(const struct trial *trial)
{
    const struct evidence *seen = trial->seen;
    for (size_t i = 0; i < seen->score_count; i++) {
        if (!seen->scores[i].uncertain)
            continue;
        struct shown name = layout_name(trial->layout, seen->scores[i].column);
        trial_doubt(trial,
                    "every row is taken as certain, though column '%s' holds numbers from 0 to 1; "
                    "give --prob=%s%s to use them, or --prob=none to silence this warning",
                    name.text, shell_word("%s", name.text).text,
                    for_one_input(trial->layout->options, "prob").text);
        break;
    }
    return true;
}

/* Signs add up: a column that only tests have counts two, and one that they often have counts one.
 * So does a tiny value, and under a capital P a majority of them counts two. Our own results pass
 * such facts on, and rare events have a tiny p, so columns like ours need more. */
bool doubt_p_values(const struct trial *trial)
{
    const struct input_layout *layout = trial->layout;
    size_t column = layout->roles.prob;
    if (layout->options->prob || column == NO_COLUMN || layout->roles.lineage != NO_COLUMN)
        return true;
    struct text name = layout->names[column];
    bool is_p = name_meaning(name) == NAME_P;
    if (!is_p && !text_equal_any_case(name, TEXT("prob")))
        return true;
    size_t tiny = trial->seen->tiny_chances;
    bool like_ours = may_be_edited_result(layout);
    if (like_ours && tiny == 0)
        return true;
    unsigned signs = 0;
    if (tiny > 0)
        signs = text_equal(name, TEXT("P")) && 2 * tiny >= trial->seen->rows ? 2 : 1;
    for (size_t i = 0; i < layout->schema.fact_count; i++)
        signs += name_suggests_test(layout->names[layout->facts[i]]);
    if (trial->seen->rows > 0 && signs >= (like_ours ? 3 : 2))
        trial_doubt(trial,
                    "column '%s' is read as the chance that a row is true, but looks like "
                    "p-values; give --prob=none%s to keep it as a fact, or --prob=%s to silence "
                    "this warning",
                    show(name).text, for_one_input(layout->options, "prob").text,
                    shell_word("%s", show(name).text).text);
    return true;
}

/* A virus has a lineage too, and a result keeps such a fact under its name. */
bool doubt_lineage(const struct trial *trial)
{
    const struct input_layout *layout = trial->layout;
    size_t column = layout->roles.lineage;
    if (column != NO_COLUMN && !name_is_canonical(layout->names[column]))
        trial_doubt(trial,
                    "column '%s' is read as the rows' lineage formulas; give --id=none%s if it is "
                    "a fact, or name it 'lineage' to silence this warning",
                    layout_name(layout, column).text, for_one_input(layout->options, "id").text);
    return true;
}

/* The fact that would be an end but for --always or --until-next, or NO_COLUMN. */
static size_t unused_end(const struct input_layout *layout)
{
    unsigned starts = 0;
    for (size_t column = 0; column < layout->schema.width; column++)
        if (layout->options->always || column == layout->roles.first)
            starts |= name_any_meaning(layout->names[column]) & NAMES_OF_STARTS;
    for (size_t column = 0; column < layout->schema.width; column++)
        if (roles_leave(&layout->roles, column) &&
            name_any_meaning(layout->names[column]) & name_partners(starts))
            return column;
    return NO_COLUMN;
}

/* A common option has made a fact of this input's end, and only the other input lacks one. */
bool doubt_unused_interval(const struct trial *trial)
{
    const struct input_layout *layout = trial->layout;
    const struct input_options *options = layout->options;
    if (!options->shares_form || !(options->always || options->until_next) || !trial->other)
        return true;
    size_t end = unused_end(layout);
    if (end == NO_COLUMN || unused_end(trial->other) != NO_COLUMN)
        return true;
    const char *name = options->always ? "always" : "until-next";
    trial_doubt(
        trial,
        "--%s applies to both inputs, so its column '%s' ends no row; give --%c-%s if that is "
        "for the other input alone, or %s to silence this warning",
        name, layout_name(layout, end).text, "rs"[other_side(trial->side)], name,
        own_option(layout, name).text);
    return true;
}

/* A result of instants ends in at,p. Under --duration, a fact with the name of a start comes first.
 */
bool doubt_unused_instants(const struct trial *trial)
{
    const struct input_layout *layout = trial->layout;
    size_t at = layout->roles.prob - 1;
    if (layout->options->duration && !layout->options->start && at < layout->schema.width &&
        at + 2 == layout->schema.width && at != layout->roles.first &&
        text_equal(layout->names[at], TEXT("at")))
        trial_doubt(trial,
                    "its rows start at column '%s', though it ends as a result of instants does; "
                    "give %s=at for those, or %s=%s to silence this warning",
                    layout_name(layout, layout->roles.first).text, own_option(layout, "start").text,
                    own_option(layout, "start").text,
                    shell_word("%s", layout_name(layout, layout->roles.first).text).text);
    return true;
}

/* Without a header, every other option takes a number for a column. This one's could be a column
 * that has no other use, and lengths in most of its first rows. */
bool doubt_duration_column(const struct trial *trial)
{
    enum { ROWS = 100 };
    const struct input_layout *layout = trial->layout;
    const char *length = layout->options->duration;
    if (!layout->options->no_header || layout->roles.form != INTERVAL_START_ONLY ||
        length[strspn(length, "0123456789")] != '\0')
        return true;
    size_t column = strtoul(length, NULL, 10) - 1;
    const struct theta *theta = trial->run->theta;
    if (column >= layout->schema.width || !roles_leave(&layout->roles, column) ||
        column == layout->roles.id ||
        (trial->run->chooses_facts && theta_reads(theta, trial->side, column)))
        return true;
    struct sample_pass sample;
    size_t values = 0;
    size_t lengths = 0;
    sample_open(&sample, layout, trial->err);
    while (values < ROWS && sample_next_row(&sample)) {
        struct text cell = trimmed(sample.cells[column]);
        values += !text_is_null(cell, layout->options->nulls);
        lengths += length_parse(cell, comma_or_point(cell), &LENGTH_ZERO);
    }
    if (!sample_close(&sample))
        return false;
    if (2 * lengths > values)
        trial_doubt(trial,
                    "--duration=%s gives every row the length %s; give --duration=c%zu%s for the "
                    "lengths in that column, or write %s.0 to silence this warning",
                    length, length, column + 1, for_one_input(layout->options, "duration").text,
                    length);
    return true;
}
