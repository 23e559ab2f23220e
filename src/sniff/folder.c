#include "sniff/folder.h"

#include "base/shrink.h"
#include "sniff/open_file.h"
#include "sniff/sample_pass.h"
#include "sniff/sniff.h"

static bool has_records(const struct open_file *file, const struct input_layout *layout, bool *has,
                        struct error *err)
{
    struct sample_pass sample;
    sample_open_file(&sample, layout, file->sample, file->whole, &file->form, err);
    *has = sample_next(&sample);
    return sample_close(&sample);
}

/* Takes the form from the file, and from *room what the sample needs. */
static bool add_sample(struct input_layout *layout, struct open_file *file, size_t *room,
                       struct error *err)
{
    enum { MOST_SAMPLES = 2048 };
    bool wanted = false;
    if (!has_records(file, layout, &wanted, err))
        return false;
    if (!wanted) {
        *room = file->whole ? *room : 0;
        return true;
    }
    if (!ARRAY_RESERVE(layout->later_samples, layout->later_capacity, layout->later_count + 1))
        return fail_memory(err);
    struct text text = {file->sample.ptr, smaller(file->sample.len, *room)};
    struct file_sample *sample = &layout->later_samples[layout->later_count++];
    *sample = (struct file_sample){.whole = file->whole && text.len == file->sample.len,
                                   .form = file->form};
    file->form = (struct file_form){0};
    buffer_append(&sample->text, text);
    *room = layout->later_count == MOST_SAMPLES ? 0 : *room - text.len;
    return !sample->text.failed || fail_memory(err);
}

bool sniff_folder(struct input_layout *layout, const struct file_list *folder, size_t lead,
                  const struct warnings *warnings, struct error *err)
{
    layout->schema.folder = folder;
    layout->schema.label = folder->label.text;
    layout->lead = lead;
    layout->first_line = line_of_file(lead, layout->first_line);
    size_t room = SHRUNK(SAMPLE_SIZE) - layout->sample.len;
    bool added = true;
    for (size_t i = lead + 1; added && room > 0 && i < folder->count; i++) {
        struct open_file file = {0};
        added = open_file_make(&file, &folder->items[i], i, layout, warnings, err) &&
                (file.empty || add_sample(layout, &file, &room, err));
        open_file_close(&file);
    }
    return added && sniff_again(layout, err);
}
