#include "driver/warnings.h"

#include "base/io.h"
#include "input/input.h"

#include <inttypes.h>

static bool is_one_file(const struct plan *plan)
{
    return plan->sides == SIDES && same_file(plan->inputs[SIDE_R], plan->inputs[SIDE_S]);
}

static void warn_of_rejects(const struct job *job, const struct load_result loads[SIDES])
{
    uint64_t rejected = 0;
    for (size_t side = 0; side < SIDES; side++)
        rejected += loads[side].counts.rejected - loads[side].repeated;
    if (rejected)
        warn(&job->warnings, "%" PRIu64 " bad row%s left out; see %s", rejected,
             rejected == 1 ? " was" : "s were",
             show(text_of(is_standard_stream(job->rejects) ? "standard output" : job->rejects))
                 .text);
}

static void warn_of_empty_rows(const struct plan *plan, const struct load_result loads[SIDES])
{
    uint64_t empty[SIDES] = {0};
    for (size_t side = 0; side < plan->sides; side++)
        if (plan->job->inputs[side].ends != ENDS_HALF_OPEN) /* who says so knows what it means */
            empty[side] = loads[side].counts.empty;
    if (empty[SIDE_R] == empty[SIDE_S] && is_one_file(plan))
        empty[SIDE_S] = 0;
    uint64_t count = empty[SIDE_R] + empty[SIDE_S];
    if (count == 0)
        return;

    enum side side = empty[SIDE_R] ? SIDE_R : SIDE_S;
    const struct input_options *input = &plan->job->inputs[side];
    /* The common options would pass over this input, or contradict each other. */
    bool alone = plan->sides == SIDES && (input->duration || input->ends == ENDS_CLOSED);
    const char *prefix = alone ? input->option_prefix : "--";
    warn(&plan->job->warnings,
         PLACE ": start = end, so the row holds at no instant; %" PRIu64 " such row%s "
               "left out. If ends are inclusive, use %sclosed%s; if not, %shalf-open silences this",
         PLACE_ARGS(&plan->schemas[side], loads[side].empty_line), count,
         count == 1 ? " was" : "s were", prefix, alone ? "" : for_one_input(input, "closed").text,
         prefix);
}

static void warn_of_names(const struct plan *plan, const struct load_result loads[SIDES])
{
    for (enum side side = SIDE_R; side < plan->sides; side++) {
        if (loads[side].rival_line == 0)
            continue;
        enum side other = other_side(side);
        struct text prefix = buffer_text(&plan->namings[other].prefix);
        warn(&plan->job->warnings,
             PLACE
             ": the variables that start with '%s' count as the rows of %s, whose "
             "name has lost letters; if they come from another file, give this one a --name of "
             "its own with --%c-name=NAME, and else --%c-name=%s silences this warning",
             PLACE_ARGS(&plan->schemas[side], loads[side].rival_line), show(prefix).text,
             plan->schemas[other].label, "rs"[other], "rs"[other],
             show(naming_stem(&plan->namings[other])).text);
    }
    if (loads[SIDE_R].letterless & loads[SIDE_S].letterless && !is_one_file(plan))
        warn(&plan->job->warnings,
             "%s and %s both have variables from a file whose name became underscores, and equal "
             "ones count as one row; give each such file a --name in the earlier steps, which "
             "also silences this warning",
             plan->schemas[SIDE_R].label, plan->schemas[SIDE_S].label);
}

void warn_of_superseded(const struct plan *plan, const struct load_result loads[SIDES])
{
    for (size_t side = 0; side < plan->sides; side++) {
        const struct input *input = plan->inputs[side];
        uint64_t count = loads[side].counts.superseded;
        if (count > 0 && shaping_supersedes_alternatives(input_shaping(input), input_layout(input)))
            warn(&plan->job->warnings,
                 "%s: of alternatives with one start, --until-next keeps only the last, so %" PRIu64
                 " row%s left out; add the column that tells them apart to --until-next, and list "
                 "with p = 0 an alternative that is to end",
                 plan->schemas[side].label, count, count == 1 ? " was" : "s were");
    }
}

void warn_of_rows(const struct plan *plan, const struct load_result loads[SIDES])
{
    warn_of_rejects(plan->job, loads);
    warn_of_empty_rows(plan, loads);
    warn_of_superseded(plan, loads);
    warn_of_names(plan, loads);
}
