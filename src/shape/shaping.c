#include "shape/shaping.h"

#include "shape/during.h"
#include "shape/listed_columns.h"
#include "theta/filter.h"

#include <stdlib.h>

static bool compile_groups(struct shaping *shaping, const struct input_layout *layout,
                           struct error *err)
{
    const struct schema *schema = &layout->schema;
    const size_t *columns = shaping->group_columns =
        listed_columns_find(schema, layout->options->until_next, "--until-next", schema_find_fact,
                            &shaping->group_width, err);
    if (!columns)
        return false;
    shaping->group_key =
        theta_of_columns((const size_t *[]){columns, columns}, shaping->group_width,
                         (const struct schema *[]){schema, schema}, err);
    return shaping->group_key != NULL;
}

static bool compile_alternatives(struct shaping *shaping, const struct input_layout *layout,
                                 struct error *err)
{
    const struct input_options *options = layout->options;
    const char *label = layout->schema.label;
    if (layout->id_column != NO_COLUMN)
        return fail_usage(err,
                          "--exclusive does not go with --id for %s, since both name its rows' "
                          "variables; leave one of them out%s",
                          label, for_one_input(options, "id=none").text);
    if (layout->lineage_column != NO_COLUMN)
        return fail_usage(err,
                          "--exclusive does not go with the lineage in column '%s' of %s, which "
                          "already says what excludes what; give it in the step that first reads "
                          "the rows, or give --id=none%s if the column is a fact",
                          layout_name(layout, layout->lineage_column).text, label,
                          for_one_input(options, "id=none").text);
    const size_t *columns = shaping->exclusive_columns =
        listed_columns_find(&layout->schema, options->exclusive, "--exclusive", schema_find,
                            &shaping->exclusive_width, err);
    if (!columns && err->kind == ERROR_USAGE && options->shares_exclusive)
        error_prefix(
            err,
            "%s: ", "--exclusive groups both inputs, and --r-exclusive or --s-exclusive one alone");
    for (size_t i = 0; columns && i < shaping->exclusive_width; i++)
        if (columns[i] == layout->roles.prob)
            return fail_usage(err,
                              "--exclusive: column '%s' of %s holds the probabilities; list the "
                              "columns on which the alternatives of one item agree",
                              layout_name(layout, columns[i]).text, label);
    return columns != NULL;
}

static bool fail_in(const struct input_layout *layout, const char *option, struct error *err)
{
    error_prefix(err, "--%s of %s: ", option, layout->schema.label);
    return false;
}

/* The kinds that the shaped times of the sample print in. */
static void add_kinds(struct input_layout *layout, unsigned kinds)
{
    layout->sample_kinds |= kinds;
    layout->timescale.kinds |= kinds;
}

static bool compile_bounds(struct shaping *shaping, struct input_layout *layout, struct error *err)
{
    const struct input_options *options = layout->options;
    shaping->pads = options->pad != NULL;
    shaping->cuts = options->during != NULL;
    if (shaping->pads && !pad_read(&shaping->pad, options->pad, &layout->timescale, err))
        return fail_in(layout, "pad", err);
    if (layout->sample_kinds & TIME_DATE)
        add_kinds(layout, shaping->pad.kinds);
    struct timescale scale = layout->timescale;
    if (options->shares_during && scale.unit) /* both inputs must be cut to the same interval */
        scale.bare_unit = scale.unit;
    if (shaping->cuts && !during_read(&shaping->during, options->during, &scale, err))
        return fail_in(layout, "during", err);
    if (layout->timescale.kinds == 0 && shaping->during.kinds > TIME_NUMBER)
        layout->timescale.bare_unit =
            unit_of(shaping->during.kinds == TIME_DATE ? UNIT_DAY : UNIT_SECOND);
    add_kinds(layout, shaping->during.kinds);
    return true;
}

/* A common --where that does not suit an input was likely meant for the other. */
static bool compile_filter(struct input_layout *layout, enum side side, struct error *err)
{
    layout->filter = filter_compile(layout->options->where, &layout->schema, side, err);
    if (layout->filter)
        return true;
    if (err->kind == ERROR_USAGE && layout->options->shares_where)
        error_prefix(err,
                     "%s: ", "--where tests both inputs, and --r-where or --s-where one alone");
    return false;
}

bool shaping_compile(struct shaping *shaping, struct input_layout *layout, enum side side,
                     struct error *err)
{
    const struct input_options *options = layout->options;
    enum interval_form form = layout->roles.form;
    layout->instants = layout_reads_instants(layout) && !options->pad;
    layout->shaped = form == INTERVAL_INSTANT || form == INTERVAL_NONE || options_shape(options);
    return (!options->exclusive || compile_alternatives(shaping, layout, err)) &&
           (!options->until_next || compile_groups(shaping, layout, err)) &&
           compile_bounds(shaping, layout, err) &&
           (options->where.count == 0 || compile_filter(layout, side, err));
}

void shaping_free(struct shaping *shaping)
{
    theta_free(shaping->group_key);
    free(shaping->group_columns);
    free(shaping->exclusive_columns);
}

bool shaping_supersedes_alternatives(const struct shaping *shaping,
                                     const struct input_layout *layout)
{
    bool within = shaping->exclusive_columns && shaping->group_key;
    for (size_t i = 0; within && i < shaping->exclusive_width; i++) {
        within = roles_give_times(&layout->roles, shaping->exclusive_columns[i]);
        for (size_t j = 0; j < shaping->group_width; j++)
            within |= shaping->group_columns[j] == shaping->exclusive_columns[i];
    }
    return within;
}

static void explain_groups(const char *lead, const size_t *columns, size_t width,
                           const struct input_layout *layout, struct buffer *out)
{
    buffer_printf(out, "  %s among %s", lead, width ? "the rows that agree on " : "all rows");
    for (size_t i = 0; i < width; i++)
        buffer_printf(out, "%s'%s'", i ? ", " : "", layout_name(layout, columns[i]).text);
    buffer_append_char(out, '\n');
}

void shaping_explain(const struct shaping *shaping, const struct input_layout *layout,
                     struct buffer *out)
{
    if (shaping->exclusive_columns)
        explain_groups("exclusive:   at most one is true", shaping->exclusive_columns,
                       shaping->exclusive_width, layout, out);
    if (shaping->group_key)
        explain_groups("until next:  a row ends at the next start", shaping->group_columns,
                       shaping->group_width, layout, out);
    if (layout->filter) {
        buffer_printf(out, "  where:       ");
        filter_explain(layout->filter, out);
        buffer_append_char(out, '\n');
    }
    if (shaping->pads) {
        buffer_printf(out, "  pad:         ");
        pad_explain(&shaping->pad, out);
        buffer_append_char(out, '\n');
    }
    if (shaping->cuts) {
        buffer_printf(out, "  during:      ");
        during_explain(&shaping->during, out);
        buffer_append_char(out, '\n');
    }
    if (layout->options->keep_times && layout->roles.form != INTERVAL_NONE)
        buffer_printf(out, "  keep times:  their columns stay facts, as written\n");
}

bool shaping_move_bounds(const struct shaping *shaping, struct interval *interval, bool *left,
                         struct error *err)
{
    *left = true;
    if (interval->kinds == 0 && interval->ts == interval->te) /* the period `empty` has no place */
        return true;
    if (shaping->pads) {
        if (!pad_apply(&shaping->pad, interval, err))
            return false;
        *left = interval->ts < interval->te;
    }
    if (shaping->cuts)
        *left = during_cut(&shaping->during, interval) && *left;
    return true;
}
