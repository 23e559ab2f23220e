#include "driver/pipeline.h"

#include "output/encoder.h"
#include "parallel/sweep_runner.h"

struct window_consumer *pipeline_open(const void *pipeline, struct task_output *output)
{
    const struct pipeline *self = pipeline;
    struct row_consumer *encoder = encoder_open(&self->sink->document, output);
    if (!encoder)
        return NULL;
    struct window_consumer *consumer = self->open_consumer(&self->rules, encoder, output->err);
    if (!consumer)
        encoder->close(encoder, &(struct window_counts){0});
    return consumer;
}

static struct task_runner *open_runner(const void *pipeline, struct lease *lease)
{
    return sweep_runner_open(&((const struct pipeline *)pipeline)->pass,
                             pipeline_open(pipeline, lease->output), lease, lease->output->err);
}

bool pipeline_run(const struct pipeline *pipeline, struct window_counts *counts, struct error *err)
{
    struct execution how = pipeline->how;
    how.open_runner = open_runner;
    how.context = pipeline;
    how.outlet = (struct outlet){sink_write, pipeline->sink, sink_help};
    return execute_pass(&pipeline->pass, &how, counts, err);
}
