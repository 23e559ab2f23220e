#include "load/loader_state.h"

#include "probability/lineage_reader.h"

static bool open_filter(const struct input *input, struct filter_reader **reader, struct error *err)
{
    const struct filter *filter = input ? input_layout(input)->filter : NULL;
    *reader = filter ? filter_reader_new(filter, err) : NULL;
    return !filter || *reader;
}

static bool open_shaping(struct loader *loader)
{
    const struct load *load = loader->load;
    const struct theta *group_key = input_shaping(load->input)->group_key;
    loader->group_key = group_key ? theta_reader_new(group_key, SIDE_R, &loader->err) : NULL;
    return (!group_key || loader->group_key) &&
           open_filter(load->input, &loader->filter, &loader->err) &&
           open_filter(load->twin, &loader->twin_filter, &loader->err);
}

bool loader_open(struct loader *loader)
{
    const struct load *load = loader->load;
    buffer_append(&loader->name, buffer_text(&load->naming->prefix));
    if (loader->name.failed)
        return fail_memory(&loader->err);
    loader->theta = theta_reader_new(load->theta, load->side, &loader->err);
    if (loader->theta)
        loader->lineage = lineage_reader_new(load->notation, load->epsilon, &loader->err);
    return loader->lineage && open_shaping(loader);
}

void loader_close(struct loader *loader, struct load_result *sum)
{
    load_result_add(sum, &loader->result);
    if (loader->theta)
        theta_reader_finish(loader->load->theta, loader->theta);
    if (loader->group_key)
        theta_reader_finish(NULL, loader->group_key);
    if (loader->filter)
        filter_reader_finish(loader->layout->filter, loader->filter);
    if (loader->twin_filter)
        filter_reader_finish(NULL, loader->twin_filter);
    lineage_reader_free(loader->lineage);
    buffer_free(&loader->name);
    buffer_free(&loader->weight);
    buffer_free(&loader->bad_rows);
    csv_batch_free(&loader->batch);
    group_batch_free(&loader->released);
}
