/* A batch starts as a window of text that begins with a record. Its marks are found (marks.c), and
 * plain records are cut out along them (plain.c). Any other record is measured (extent.c) and
 * parsed by libcsv (parser.c), and then the fast way resumes. What is left of the window goes back
 * to the feed (feed.c) and starts the next.
 *
 * A record that a whole window does not settle is measured in the feed, looking twice as far each
 * time, and makes a batch of its own. */
#include "csv/scanner.h"

#include "base/shrink.h"
#include "csv/batch.h"
#include "csv/lines.h"
#include "csv/marks.h"
#include "csv/parser.h"
#include "csv/plain.h"

#include <inttypes.h>
#include <stdlib.h>

enum {
    FIRST_LOOK = 4000,                  /* shows whether the text is tiny */
    FARTHEST_LOOK = ROW_SIZE_LIMIT + 3, /* the longest record, a CRLF and a sign of more */
};

struct scanner {
    struct feed feed;
    const char *label;
    struct syntax syntax;
    struct place place;
    struct csv_parser parser;
    enum scan_method method;
    size_t widest_window;
    size_t window; /* narrower while batches fill up before their text is used */
    uint64_t lines_to_skip, ambiguous_line;
    bool begun, ended;
    uint32_t *marks;
    size_t mark_capacity;
    struct error failure; /* once set, every call repeats it */
};

static enum scan_method method_from_environment(void)
{
    const char *name = getenv("TPJOIN_SCANNER");
    if (name && strcmp(name, "portable") == 0)
        return SCAN_PORTABLE;
    return name && strcmp(name, "libcsv") == 0 ? SCAN_LIBCSV : SCAN_FASTEST;
}

static struct scanner *create(const char *label, struct dialect dialect, struct error *err)
{
    struct scanner *scanner = calloc(1, sizeof *scanner);
    if (!scanner) {
        (void)fail_memory(err);
        return NULL;
    }
    scanner->label = label;
    scanner->place.line = 1;
    syntax_init(&scanner->syntax, dialect);
    parser_init(&scanner->parser, &scanner->syntax);
    scanner_tune(scanner, method_from_environment(), SHRUNK(BATCH_TEXT_SIZE));
    return scanner;
}

struct scanner *scanner_new(struct source *source, struct dialect dialect, struct error *err)
{
    struct scanner *scanner = create(source_label(source), dialect, err);
    if (scanner)
        scanner->feed.source = source;
    return scanner;
}

struct scanner *scanner_new_text(struct text text, bool whole, const char *label,
                                 struct dialect dialect, struct error *err)
{
    struct scanner *scanner = create(label, dialect, err);
    if (scanner) {
        scanner->feed.ahead = text;
        scanner->feed.sequel = whole ? SEQUEL_END : SEQUEL_CUT;
    }
    return scanner;
}

void scanner_free(struct scanner *scanner)
{
    if (!scanner)
        return;
    feed_free(&scanner->feed);
    csv_free(&scanner->parser);
    free(scanner->marks);
    free(scanner);
}

void scanner_skip_lines(struct scanner *scanner, uint64_t lines)
{
    scanner->lines_to_skip = lines;
}

void scanner_expect(struct scanner *scanner, struct expected_rows rows)
{
    scanner->syntax.rows = rows;
}

uint64_t scanner_ambiguous_line(const struct scanner *scanner)
{
    return scanner->ambiguous_line;
}

void scanner_tune(struct scanner *scanner, enum scan_method method, size_t batch_text_size)
{
    scanner->method = method;
    scanner->window = scanner->widest_window = batch_text_size;
}

/* Adds the measured record that starts the view, unless it is blank, and moves the place past it.
 * `raw` is its text in the batch, and `room` bounds the text that is left for this batch. */
static bool add_record(struct scanner *scanner, struct view view, const struct extent *extent,
                       const char *raw, size_t room, struct csv_batch *batch)
{
    struct csv_batch_store *store = batch->store;
    struct place *place = &scanner->place;
    size_t first = store->cell_count;
    bool broken = extent->kind == EXTENT_BROKEN;
    struct walk walk = {.view = view, .syntax = &scanner->syntax, .width = place->width};
    if (!broken && ((!store->parsed.data && !buffer_reserve(&store->parsed, room)) ||
                    !parse_record(&scanner->parser, &walk, extent, batch)))
        return fail_memory(&scanner->failure);
    size_t count = store->cell_count - first;
    if (broken || !all_empty(batch->cells + first, count)) {
        batch->records[batch->count++] = (struct csv_record){
            {raw, extent->len}, place->line, (uint32_t)first, (uint32_t)count, broken};
        place->width = broken ? place->width : count;
    } else {
        store->cell_count = first;
    }
    if (extent->ambiguous && scanner->ambiguous_line == 0)
        scanner->ambiguous_line = place->line;
    place->line += extent->lines;
    place->doomed_line = extent->doomed_line;
    return true;
}

static bool mark_text(struct scanner *scanner, char *text, size_t len)
{
    if (len + MARKS_SLACK > scanner->mark_capacity) {
        free(scanner->marks);
        scanner->marks = malloc((len + MARKS_SLACK) * sizeof *scanner->marks);
        scanner->mark_capacity = scanner->marks ? len + MARKS_SLACK : 0;
        if (!scanner->marks)
            return fail_memory(&scanner->failure);
    }
    bool portable = scanner->method == SCAN_PORTABLE;
    find_marks(text, len, scanner->syntax.delimiter, portable, scanner->marks);
    return true;
}

/* Adds the records that the window settles and the batch has room for. Sets *used to their bytes.
 */
static bool scan_window(struct scanner *scanner, struct view window, struct csv_batch *batch,
                        size_t *used)
{
    const struct csv_batch_store *store = batch->store;
    struct marked_text marked = {window.text, scanner->marks};
    size_t at = 0;
    bool full = false;
    for (;;) {
        if (scanner->method != SCAN_LIBCSV)
            at = scan_plain(&marked, at, &scanner->syntax, &scanner->place, batch);
        if (at == window.text.len)
            break;
        struct view rest = {{window.text.ptr + at, window.text.len - at}, window.sequel};
        struct extent extent = measure_record(rest, &scanner->syntax, &scanner->place);
        full = batch->count == store->record_capacity ||
               extent.cells > store->cell_capacity - store->cell_count;
        if (full || extent.kind == EXTENT_SHORT)
            break;
        if (!add_record(scanner, rest, &extent, rest.text.ptr, store->text.len, batch))
            return false;
        at += extent.next;
    }
    size_t narrower = at + at / 8;
    bool narrow = full && at > 0 && narrower < scanner->widest_window;
    scanner->window = narrow ? narrower : scanner->widest_window;
    *used = at;
    return true;
}

static bool fill_from_window(struct scanner *scanner, struct csv_batch *batch, size_t *used)
{
    size_t size = feed_bound(&scanner->feed, scanner->window);
    char *text = batch_reset(batch, size, SHRUNK(BATCH_CELLS));
    if (!text)
        return fail_memory(&scanner->failure);
    batch->store->text.len = size;
    struct view window = feed_take(&scanner->feed, text, size);
    if (scanner->method != SCAN_LIBCSV && !mark_text(scanner, text, window.text.len))
        return false;
    if (!scan_window(scanner, window, batch, used))
        return false;
    return feed_put_back(&scanner->feed, (struct text){text + *used, window.text.len - *used}) ||
           fail_memory(&scanner->failure);
}

static bool fail_too_long(struct scanner *scanner, struct view view)
{
    bool one_line = !memchr(view.text.ptr, '\n', ROW_SIZE_LIMIT) &&
                    !memchr(view.text.ptr, '\r', ROW_SIZE_LIMIT);
    return fail_system(&scanner->failure,
                       "%s:%" PRIu64 ": the row that starts '%s' is longer than the limit of "
                       "%d MiB; %s",
                       scanner->label, scanner->place.line,
                       show((struct text){view.text.ptr, 40}).text, ROW_SIZE_LIMIT >> 20,
                       one_line ? "check that this is a table, with line ends"
                                : "look for a quote that is never closed");
}

/* The view is the last of the text, and holds no whole record. */
static bool reach_end(struct scanner *scanner, struct view view)
{
    scanner->ended = true;
    if (scanner->feed.failure.kind == ERROR_NONE)
        return true;
    scanner->failure = scanner->feed.failure;
    uint64_t line = scanner->place.line + count_line_ends(view.text);
    source_place_error(scanner->feed.source, line, &scanner->failure);
    return false;
}

/* Measures the next record or line in the feed, unless the scanner turns out to have ended. */
static bool look_ahead(struct scanner *scanner, bool line_only, struct view *view,
                       struct extent *extent)
{
    for (size_t size = SHRUNK(FIRST_LOOK);;
         size = size < FARTHEST_LOOK / 2 ? 2 * size : FARTHEST_LOOK) {
        if (!feed_peek(&scanner->feed, size, view))
            return fail_memory(&scanner->failure);
        if (view->text.len == 0)
            return reach_end(scanner, *view);
        bool at_limit = view->text.len == FARTHEST_LOOK;
        if (at_limit)
            view->sequel = SEQUEL_CUT;
        *extent = line_only ? measure_line(*view, &scanner->syntax)
                            : measure_record(*view, &scanner->syntax, &scanner->place);
        if (extent->kind != EXTENT_SHORT)
            return extent->len <= ROW_SIZE_LIMIT || fail_too_long(scanner, *view);
        if (view->sequel != SEQUEL_MORE)
            return at_limit ? fail_too_long(scanner, *view) : reach_end(scanner, *view);
    }
}

static bool fill_with_one_record(struct scanner *scanner, struct csv_batch *batch)
{
    struct view view;
    struct extent extent;
    if (!look_ahead(scanner, false, &view, &extent))
        return false;
    if (scanner->ended)
        return true;
    if (extent.cells > COLUMN_LIMIT)
        return fail_system(&scanner->failure,
                           "%s:%" PRIu64 ": the row has %zu cells, past the limit of %d columns; "
                           "check the delimiter (-t), or cut out the columns that you need",
                           scanner->label, scanner->place.line, extent.cells, COLUMN_LIMIT);
    char *raw = batch_reset(batch, extent.len, extent.cells + 1);
    if (!raw)
        return fail_memory(&scanner->failure);
    memcpy(raw, view.text.ptr, extent.len);
    feed_drop(&scanner->feed, extent.next);
    return add_record(scanner, view, &extent, raw, extent.len, batch);
}

static bool begin(struct scanner *scanner)
{
    struct view view;
    scanner->begun = true;
    if (!feed_peek(&scanner->feed, SHRUNK(FIRST_LOOK), &view))
        return fail_memory(&scanner->failure);
    for (; scanner->lines_to_skip > 0; scanner->lines_to_skip--) {
        struct extent line;
        if (!look_ahead(scanner, true, &view, &line))
            return false;
        if (scanner->ended)
            break;
        feed_drop(&scanner->feed, line.next);
        scanner->place.line++;
        scanner->place.width = line.cells;
    }
    if (scanner->syntax.rows.width)
        scanner->place.width = scanner->syntax.rows.width;
    return true;
}

static bool fill(struct scanner *scanner, struct csv_batch *batch)
{
    if (!scanner->begun && !begin(scanner))
        return false;
    while (batch->count == 0 && !scanner->ended) {
        size_t used = 0;
        if (!fill_from_window(scanner, batch, &used))
            return false;
        if (used == 0 && !fill_with_one_record(scanner, batch))
            return false;
    }
    return true;
}

bool scanner_next(struct scanner *scanner, struct csv_batch *batch, struct error *err)
{
    batch->count = 0;
    if (scanner->failure.kind == ERROR_NONE && fill(scanner, batch))
        return true;
    batch->count = 0;
    *err = scanner->failure;
    return false;
}
