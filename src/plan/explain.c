#include "plan/explain.h"

#include "file/outfile.h"

static void explain_input(const char *role, const struct input *input, const struct naming *naming,
                          struct buffer *out)
{
    buffer_printf(out, "%s: %s\n", role, input_layout(input)->schema.label);
    input_explain(input, out);
    struct shown prefix = show(buffer_text(&naming->prefix));
    if (naming->by_id)
        buffer_printf(out, "  variables:   %sID\n", prefix.text);
    else if (naming->by_group)
        buffer_printf(out, "  variables:   %s%s#N, for row N\n", show(naming_stem(naming)).text,
                      input_shaping(input)->exclusive_width ? ":GROUP" : "");
    else if (naming->generates)
        buffer_printf(out, "  variables:   %s1, %s2, ...\n", prefix.text, prefix.text);
}

bool explain_plan(const struct plan *plan, struct error *err)
{
    struct buffer text = {0};
    for (size_t side = 0; side < plan->sides; side++)
        explain_input(side == SIDE_R ? "R" : "S", plan->inputs[side], &plan->namings[side], &text);
    theta_explain(plan->theta, &text);
    if (plan->near_keys.count > 0) {
        buffer_printf(&text, "near keys: ");
        near_pair_show(plan->near_keys.pairs, &plan->run, &text);
        buffer_printf(&text, " (settled by fold(), num() or --no-key-warning)\n");
    }
    if (plan->job->whole)
        buffer_printf(&text, "rows: each of R whole, with its matches at any time\n");
    if (plan->summarizes)
        summary_explain(&plan->summary, &plan->job->summary, &text);
    if (plan->job->output_zone)
        buffer_printf(&text, "output zone: %s\n", show(text_of(plan->job->output_zone)).text);
    buffer_printf(&text, "output:");
    for (size_t i = 0; i < plan->output.count; i++)
        buffer_printf(&text, "%s %s", i ? "," : "", show(plan->output.columns[i].name).text);
    buffer_append_char(&text, '\n');
    return outfile_print(&text, err);
}

bool explain_files(const struct job *job, struct error *err)
{
    struct buffer text = {0};
    bool done = true;
    for (size_t i = 0; done && i < job->input_count; i++) {
        struct naming naming = {0};
        struct input *input = input_open(&job->inputs[i], &job->warnings, err);
        done = input && input_sniff_alone(input, err) &&
               name_inputs(&input, &job->inputs[i], 1, &naming, err);
        if (done)
            explain_input("file", input, &naming, &text);
        naming_free(&naming);
        input_close(input);
    }
    done = done && outfile_print(&text, err);
    buffer_free(&text);
    return done;
}
