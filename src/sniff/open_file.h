/* Any file of an input whose lead has been sniffed: opened, sampled, and matched to the lead. */
#ifndef TPJOIN_SNIFF_OPEN_FILE_H
#define TPJOIN_SNIFF_OPEN_FILE_H

#include "sniff/layout.h"

struct open_file {
    struct source *source;
    struct text sample; /* lasts until the source is read */
    bool whole;         /* the sample is all of the file */
    bool empty;         /* it has not even a header, and no form */
    struct file_form form;
};

/* Whether a sample shows that its file has neither a header nor a row. */
bool sample_is_empty(struct text sample, bool whole, const struct input_options *options);

/* Fails if the file lacks a column or adds one. `file` starts zeroed, and needs open_file_close
 * even if this fails. */
bool open_file_make(struct open_file *file, const struct listed_file *listed, size_t index,
                    const struct input_layout *layout, const struct warnings *warnings,
                    struct error *err);

/* Leaves it zeroed. */
void open_file_close(struct open_file *file);

/* Sets the file's top in the layout, unless the input's sample has. Fails for a file of titles
 * alone. */
bool open_file_learn_top(const struct open_file *file, struct input_layout *layout,
                         struct error *err);

#endif
