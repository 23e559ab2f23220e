#include "summary/summary.h"

#include "result/result_row.h"

static bool fail_option(const char *option, struct error *err)
{
    error_prefix(err, "%s: ", option);
    return false;
}

bool summary_compile(struct summary *summary, const struct summary_options *options,
                     const struct timescale *scale, struct error *err)
{
    *summary = (struct summary){
        .scale = scale,
        .merges = options->gap != NULL,
        .gap = LENGTH_ZERO,
        .counts = options->count,
        .sum_count = options->count + options->sums.count,
        .least = options->at_least ? options->at_least : 1,
        .has_lineage =
            !options->count && !options->sums.count && !options->at_least && !options->total_unit,
        .totals = options->total_unit != NULL,
        .has_buckets = options->every != NULL,
    };
    if (options->gap && *options->gap &&
        !timescale_read_length(scale, text_of(options->gap), false, &summary->gap, err))
        return fail_option("--merge", err);
    if (summary->totals && !measure_read(scale, options->total_unit, &summary->measure, err))
        return fail_option("--total", err);
    return !summary->has_buckets || buckets_read(scale, options->every, &summary->buckets, err) ||
           fail_option("--every", err);
}

unsigned summary_roles(const struct summary *summary)
{
    bool sums = summary->sum_count > summary->counts;
    unsigned interval = ROLE(START) | ROLE(END);
    if (summary->totals)
        return ROLE(FACT) | ROLE(LENGTH) | ROLE(EXPECTED_LENGTH) |
               (summary->counts ? ROLE(TOTAL_COUNT) : 0) | (sums ? ROLE(TOTAL) : 0) |
               (summary->has_buckets ? interval : 0);
    return ROLE(FACT) | (summary->counts ? ROLE(COUNT) : 0) | (sums ? ROLE(SUM) : 0) |
           (summary->has_lineage ? ROLE(LINEAGE) : 0) | interval | ROLE(CHANCE);
}

static void explain_length(const struct timescale *scale, const char *length, struct buffer *out)
{
    struct length written;
    buffer_printf(out, "%s", show(text_of(length)).text);
    if (scale->bare_unit && length_parse_argument(text_of(length), &written) && written.bare)
        buffer_printf(out, " %s%s", scale->bare_unit->word,
                      written.amount == decimal_make(1, 0) ? "" : "s");
}

static void explain_totals(const struct summary *summary, const char *every, struct buffer *out)
{
    const struct time_unit *unit = summary->measure.unit;
    buffer_printf(out, "totals: in %s%s", unit ? unit->word : "the unit of the times",
                  unit ? "s" : "");
    if (every) {
        buffer_printf(out, ", for every ");
        explain_length(summary->scale, every, out);
        if (summary->buckets.origin != 0)
            buffer_printf(out, " from Monday");
        if (summary->buckets.zone || summary->scale->kinds & TIME_ZONED)
            buffer_printf(out, " on the clock of %s", summary->buckets.zone ? "--tz" : "UTC");
    }
    buffer_append_char(out, '\n');
}

void summary_explain(const struct summary *summary, const struct summary_options *options,
                     struct buffer *out)
{
    if (summary->merges) {
        buffer_printf(out, "episodes: of the rows that overlap or touch");
        if (*options->gap) {
            buffer_printf(out, ", or lie apart by at most ");
            explain_length(summary->scale, options->gap, out);
        }
        buffer_append_char(out, '\n');
    }
    if (options->at_least)
        buffer_printf(out, "p: that at least %u of the rows are true\n", options->at_least);
    if (summary->totals)
        explain_totals(summary, options->every, out);
}
