/* libcsv runs in its lax mode, which is safe because boundary.c has found the record sound. It gets
 * the record without its line end, and csv_fini ends it. */
#include "csv/libcsv.h"

static int is_never_space(unsigned char c)
{
    (void)c;
    return 0;
}

void libcsv_init(struct csv_parser *parser, struct dialect dialect)
{
    (void)csv_init(parser, 0); /* it fails only for NULL */
    csv_set_realloc_func(parser, realloc);
    csv_set_free_func(parser, free);
    csv_set_delim(parser, (unsigned char)dialect.delimiter);
    if (!dialect.trim)
        csv_set_space_func(parser, is_never_space);
}

static void add_cell(void *bytes, size_t len, void *context)
{
    struct csv_batch *batch = context;
    char *to = batch->parsed.data + batch->parsed.len;
    if (len > 0)
        memcpy(to, bytes, len);
    batch->parsed.len += len;
    batch->cells[batch->cell_count++] = (struct text){to, len};
}

static bool parse(struct csv_parser *parser, struct text text, char quote, struct csv_batch *batch)
{
    csv_set_quote(parser, (unsigned char)quote);
    return csv_parse(parser, text.ptr, text.len, add_cell, NULL, batch) == text.len;
}

/* libcsv's quoting has no switch, so for a stray cell the quote is a byte that it cannot hold. */
static bool parse_cell_by_cell(struct csv_parser *parser, struct walk *walk, size_t len,
                               struct csv_batch *batch)
{
    while (walk->at < len) {
        size_t start = walk->at;
        char quote = walk_cell(walk) == CELL_STRAY ? '\n' : '"';
        walk->at += walk->at < len; /* the delimiter */
        if (!parse(parser, (struct text){walk->view.text.ptr + start, walk->at - start}, quote,
                   batch))
            return false;
    }
    return true;
}

bool libcsv_parse(struct csv_parser *parser, struct walk *walk, const struct record_span *span,
                  struct csv_batch *batch)
{
    /* The buffer grows in steps of this size, so one step must do for any cell. */
    csv_set_blk_size(parser, span->len + 1);
    bool parsed = span->has_stray
                      ? parse_cell_by_cell(parser, walk, span->len, batch)
                      : parse(parser, (struct text){walk->view.text.ptr, span->len}, '"', batch);
    parsed = parsed && csv_fini(parser, add_cell, NULL, batch) == 0;
    if (csv_get_buffer_size(parser) > BATCH_TEXT_SIZE)
        csv_free(parser);
    return parsed;
}
