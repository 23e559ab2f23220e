#include "driver/pipeline.h"

#include "output/encoder.h"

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

bool pipeline_run(const struct pipeline *pipeline, struct window_counts *counts, struct error *err)
{
    struct execution how = pipeline->how;
    how.open_stages = pipeline_open;
    how.context = pipeline;
    how.outlet = (struct outlet){sink_write, pipeline->sink};
    return execute_pass(&pipeline->pass, &how, counts, err);
}
