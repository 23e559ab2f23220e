#include "load/stated_rows.h"

#include "base/buffer.h"

bool stated_rows_init(struct stated_rows *rows, size_t files, struct error *err)
{
    *rows = (struct stated_rows){PTHREAD_MUTEX_INITIALIZER,
                                 allocate(files * sizeof *rows->files, err), files};
    return rows->files != NULL;
}

void stated_rows_add(struct stated_rows *rows, size_t file, struct file_rows more)
{
    pthread_mutex_lock(&rows->lock);
    struct file_rows *sum = &rows->files[file];
    sum->records += more.records;
    sum->other_lines += more.other_lines;
    sum->rejected += more.rejected;
    sum->stated += smaller(more.stated, UINT64_MAX - sum->stated);
    sum->stating_line = larger(sum->stating_line, more.stating_line);
    pthread_mutex_unlock(&rows->lock);
}

/* A bad row may be a row or a piece of one, so it may have been counted or not. */
bool stated_rows_check(const struct stated_rows *rows, const struct schema *schema,
                       struct error *err)
{
    for (const struct file_rows *file = rows->files; file < rows->files + rows->count; file++) {
        uint64_t count = file->records - file->other_lines;
        if (file->stating_line && (file->stated > count || file->stated < count - file->rejected))
            return fail(err,
                        PLACE ": the count says %" PRIu64 " row%s, but the table has %" PRIu64
                              "; export it again, or remove this line if rows were added or left "
                              "out on purpose",
                        PLACE_ARGS(schema, file->stating_line), file->stated,
                        file->stated == 1 ? "" : "s", count);
    }
    return true;
}
