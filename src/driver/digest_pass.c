#include "driver/digest_pass.h"

#include "base/hash.h"
#include "summary/episode.h"
#include "summary/seam.h"
#include "summary/tally.h"
#include "summary/whole.h"

bool check_open_bounds(const struct plan *plan, uint64_t open_line, struct error *err)
{
    const struct job *job = plan->job;
    bool keeps_all = job->min_p == 0 && (plan->summary.least == 1 || job->keep_zero);
    return !plan->summary.totals || open_line == 0 || !keeps_all ||
           fail(err, PLACE ": the row has an open start or end, so " OPEN_BOUND_ADVICE,
                PLACE_ARGS(&plan->schemas[SIDE_R], open_line));
}

/* The one group of no columns has the empty key, and so belongs to one shard. */
static bool always_has_a_line(const struct plan *plan)
{
    return plan->summary.totals && !plan->summary.has_buckets && !theta_has_key(plan->theta) &&
           shard_has(plan->job->shard, hash_padded(buffer_text(&(struct buffer){0})));
}

bool digest_pass_run(const struct plan *plan, const struct pipeline *pipeline,
                     struct window_counts *counts, struct error *err)
{
    const struct naming *inner = &plan->namings[plan->sides - 1];
    struct digest digest = {.pass = &pipeline->pass,
                            .summary = plan->summarizes ? &plan->summary : NULL,
                            .rules = &pipeline->rules,
                            .document = &pipeline->sink->document,
                            .own_variables = inner->generates && !inner->by_id && !inner->by_group,
                            .temporary_directory = plan->job->temporary_directory,
                            .label = plan->schemas[SIDE_R].label};
    struct execution how = pipeline->how;
    how.context = &digest;
    how.outlet = (struct outlet){sink_write, pipeline->sink, sink_help};
    if (!digest.summary) {
        how.open_runner = whole_rows_open;
        how.whole_rows = true;
        return execute_pass(digest.pass, &how, counts, err);
    }
    struct seam seam;
    bool done = seam_open(&seam, &digest, how.outlet, err);
    how.open_runner = digest.summary->merges ? episodes_open : tally_open;
    how.outlet = (struct outlet){seam_write, &seam, NULL};
    done = done && execute_pass(digest.pass, &how, counts, err) &&
           seam_end(&seam, always_has_a_line(plan), err);
    seam_close(&seam, counts);
    return done;
}
