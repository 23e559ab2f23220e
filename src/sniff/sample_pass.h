/* A pass over the records below the header in an input's sample. */
#ifndef TPJOIN_SNIFF_SAMPLE_PASS_H
#define TPJOIN_SNIFF_SAMPLE_PASS_H

#include "sniff/layout.h"

struct sample_pass {
    const struct input_layout *layout;
    struct file_form form;           /* borrowed, of the file at hand */
    const struct file_sample *later; /* the files that are to come */
    size_t left;
    struct scanner *scanner;
    struct csv_batch batch;
    size_t next;
    const struct csv_record *record;
    const struct text *cells; /* of that record; they last until the next call */
    bool failed;
    struct error *err;
};

/* Only before the input's first row is read. sample_close tells whether anything failed. */
void sample_open(struct sample_pass *sample, const struct input_layout *layout, struct error *err);
/* The same over the start of one file alone. */
void sample_open_file(struct sample_pass *sample, const struct input_layout *layout,
                      struct text text, bool whole, const struct file_form *form,
                      struct error *err);
bool sample_next(struct sample_pass *sample);
/* Passes over the records that do not have just the settled schema's columns. */
bool sample_next_row(struct sample_pass *sample);
bool sample_close(struct sample_pass *sample);

#endif
