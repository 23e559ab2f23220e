/* How one of an input's files differs from its lead, the first that has a header. */
#ifndef TPJOIN_SNIFF_FILE_FORM_H
#define TPJOIN_SNIFF_FILE_FORM_H

#include "csv/batch.h"

struct file_form {
    size_t file; /* its index */
    struct dialect dialect;
    struct buffer ruler; /* that the dialect may point to */
    size_t *order; /* for each named column of the lead, the one here; NULL if they are the same */
    struct text *spare; /* room for those */
    size_t named_width;
    size_t header_width, lead_width; /* with the cells that have no name */
};

void file_form_free(struct file_form *form);

/* Gives the records of a batch that was taken from the file their lines in the input, and their
 * cells in the lead's order. One thread at a time. */
void file_form_apply(const struct file_form *form, struct csv_batch *batch);

#endif
