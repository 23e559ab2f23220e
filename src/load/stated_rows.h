/* Holds each file's rows against its own lines such as (3 rows). */
#ifndef TPJOIN_LOAD_STATED_ROWS_H
#define TPJOIN_LOAD_STATED_ROWS_H

#include "base/schema.h"

#include <pthread.h>

struct file_rows {
    uint64_t records, other_lines, rejected;
    uint64_t stated;       /* the sum of those lines */
    uint64_t stating_line; /* the last of them, or 0 */
};

struct stated_rows {
    pthread_mutex_t lock;
    struct file_rows *files;
    size_t count;
};

/* The caller frees `files`. */
bool stated_rows_init(struct stated_rows *rows, size_t files, struct error *err);

/* From any thread. */
void stated_rows_add(struct stated_rows *rows, size_t file, struct file_rows more);

bool stated_rows_check(const struct stated_rows *rows, const struct schema *schema,
                       struct error *err);

#endif
