/* From each line in turn, the text is scanned on trial, until the first records all fit the table.
 * The first of them may still be the tail of one with line breaks, so the cut comes after it. */
#include "input/cut_finder.h"

#include "base/io.h"
#include "base/shrink.h"
#include "csv/lines.h"
#include "sniff/columns.h"
#include "sniff/open_file.h"

#include <fcntl.h>
#include <unistd.h>

enum { CUT_WINDOW_SIZE = 256 << 10, TRIED_LINES = 500, TRIED_RECORDS = 8 };

/* The text from its next line on; or none, if no line is seen to start in it. */
static struct text after_line(struct text text)
{
    while (text.len > 0 && !is_line_end(*text.ptr))
        drop_bytes(&text, 1);
    if (text.len > 0 && !drop_prefix(&text, TEXT("\r\n")))
        drop_bytes(&text, 1);
    return text;
}

struct cut_search {
    const struct input_layout *layout;
    struct dialect dialect;
    struct csv_batch batch;
    struct error *err;
};

/* If the text passes, moves it to its second record and sets *width. */
static bool try_line(struct cut_search *search, struct text *text, uint64_t *width)
{
    struct scanner *scanner = scanner_new_text(*text, false, "", search->dialect, search->err);
    if (!scanner)
        return false;
    struct error failure = {ERROR_NONE, ""};
    uint64_t second_line = 0;
    size_t first_width = 0;
    size_t seen = 0;
    bool fits = true;
    while (fits && seen < TRIED_RECORDS && scanner_next(scanner, &search->batch, &failure) &&
           search->batch.count > 0)
        for (size_t i = 0; fits && i < search->batch.count && seen < TRIED_RECORDS; i++, seen++) {
            const struct csv_record *record = &search->batch.records[i];
            fits = cells_fit(search->batch.cells + record->first, record->count,
                             search->layout->schema.width);
            first_width = seen == 0 ? record->count : first_width;
            second_line = seen == 1 ? record->line : second_line;
        }
    scanner_free(scanner);
    if (failure.kind == ERROR_SYSTEM) { /* or two runs of one task could cut differently */
        *search->err = failure;
        return false;
    }
    if (fits && second_line > 0)
        *width = first_width;
    for (uint64_t line = 1; fits && line < second_line; line++)
        *text = after_line(*text);
    return true;
}

/* The cut's offset is that of the window, which has a line's start at `first`. */
static bool choose_line(struct cut_search *search, struct text window, struct text first,
                        struct cut *cut)
{
    struct text text = first;
    for (size_t tried = 0; tried < TRIED_LINES && text.len > 0 && cut->width == 0; tried++) {
        if (tried > 0)
            text = after_line(text);
        if (!try_line(search, &text, &cut->width))
            return false;
    }
    cut->offset += (uint64_t)((cut->width ? text : first).ptr - window.ptr);
    if (search->dialect.delimiter != '\t')
        cut->width = 0;
    return true;
}

/* Moves the cut on to a line, or to the next file if this one has none left. */
static bool search_file(struct cut_search *search, const struct listed_file *file, int fd,
                        struct cut *cut)
{
    struct buffer window = {0};
    struct text first = {0};
    bool read = true;
    while (read && first.len == 0 && cut->offset + 1 < file->size) {
        size_t size = smaller(SHRUNK(CUT_WINDOW_SIZE), file->size - cut->offset);
        buffer_clear(&window);
        char *to = buffer_reserve(&window, size);
        read = to ? io_read_at(fd, to, size, cut->offset) ||
                        fail_errno(search->err, "%s: cannot read", file->label)
                  : fail_memory(search->err);
        window.len = read ? size : 0;
        first = after_line(buffer_text(&window));
        cut->offset += first.len == 0 ? size - 1 : 0; /* the last byte may end a line */
    }
    if (first.len == 0)
        *cut = (struct cut){.file = cut->file + 1};
    else
        read = choose_line(search, buffer_text(&window), first, cut);
    buffer_free(&window);
    return read;
}

static bool cut_open_file(const struct open_file *file, const struct listed_file *listed,
                          const struct input_layout *layout, struct cut *cut, struct error *err)
{
    struct cut_search search = {layout, file->form.dialect, .err = err};
    search.dialect.rows.lines_before = 0;
    int fd = io_open(listed->path, O_RDONLY);
    if (fd < 0)
        return fail_errno(err, "%s: cannot open", listed->label);
    cut->offset = larger(cut->offset, SHRUNK(SAMPLE_SIZE)); /* the header is within that */
    bool found = search_file(&search, listed, fd, cut);
    csv_batch_free(&search.batch);
    (void)close(fd); /* nothing was written, so nothing can be lost */
    return found;
}

bool cut_find(const struct file_list *files, const struct input_layout *layout, uint32_t index,
              uint32_t count, struct cut *out, struct error *err)
{
    *out = (struct cut){.file = index == count ? files->count : 0};
    if (index == 0 || index == count)
        return true;
    out->offset = files->size / count * index + files->size % count * index / count;
    while (out->file + 1 < files->count && out->offset >= files->items[out->file].size)
        out->offset -= files->items[out->file++].size;
    const struct listed_file *listed = &files->items[out->file];
    struct open_file file = {0};
    struct error failure = {ERROR_NONE, ""};
    bool can_cut = out->offset > 0 && listed->size > SHRUNK(SAMPLE_SIZE) &&
                   open_file_make(&file, listed, out->file, layout, &SILENCE, &failure) &&
                   source_can_seek(file.source);
    bool found = failure.kind != ERROR_SYSTEM;
    if (!found)
        *err = failure;
    else if (can_cut)
        found = cut_open_file(&file, listed, layout, out, err);
    else
        *out = (struct cut){.file = out->file + (out->offset > listed->size / 2)};
    open_file_close(&file);
    return found;
}
