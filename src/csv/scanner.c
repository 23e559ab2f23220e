/* A batch starts as a window of text that begins with a record. Most windows prove to be a stretch
 * of regular lines (stretch.c), which is only counted here, and split later (splitter.c). In any
 * other the marks are found (marks.c), and plain records are cut out along them (plain.c). A record
 * that is not even plain is measured (boundary.c) and parsed (libcsv.c), and then the fast way
 * resumes. What is left of the window goes back to the feed (feed.c) and starts the next.
 *
 * A record that a whole window does not settle is measured in the feed, looking twice as far each
 * time, and makes a batch of its own. Two dialects that are no CSV have their own ways to measure
 * and to parse (blank.c, barred.c). */
#include "csv/scanner.h"

#include "base/shrink.h"
#include "csv/barred.h"
#include "csv/blank.h"
#include "csv/libcsv.h"
#include "csv/lines.h"
#include "csv/marks.h"
#include "csv/plain.h"
#include "csv/splitter.h"

#include <inttypes.h>
#include <stdlib.h>

enum {
    FIRST_LOOK = 4000,       /* shows whether the text is tiny */
    SMALL_WINDOW = 16 << 10, /* touches few pages, and wastes little if the reader stops early */
    FARTHEST_LOOK = ROW_SIZE_LIMIT + 3, /* the longest record, a CRLF and a sign of more */
};

struct scanner {
    struct feed feed;
    const char *label;
    struct syntax syntax;
    struct scan_position position;
    struct csv_parser parser;
    enum scan_method method;
    size_t widest_window;
    size_t window; /* narrower while batches fill up before their text is used */
    uint64_t ambiguous_line;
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
    struct scanner *scanner = allocate(sizeof *scanner, err);
    if (!scanner)
        return NULL;
    scanner->label = label;
    scanner->position.line = 1;
    syntax_init(&scanner->syntax, dialect);
    libcsv_init(&scanner->parser, dialect);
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
        scanner->window = scanner->widest_window = smaller(scanner->window, SMALL_WINDOW);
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

void scanner_start_on(struct scanner *scanner, uint64_t line)
{
    scanner->position.line = line;
}

size_t scanner_width(const struct scanner *scanner)
{
    return scanner->position.width;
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

static bool parts_at_blanks(const struct scanner *scanner)
{
    return scanner->syntax.delimiter == DELIMITER_BLANK;
}

static bool has_fast_way(const struct scanner *scanner)
{
    return scanner->method != SCAN_LIBCSV && !parts_at_blanks(scanner) &&
           !scanner->syntax.rows.barred;
}

static bool is_portable(const struct scanner *scanner)
{
    return scanner->method == SCAN_PORTABLE;
}

static struct record_span measure(const struct scanner *scanner, struct view view)
{
    if (scanner->syntax.rows.barred)
        return barred_measure(view, &scanner->syntax);
    return parts_at_blanks(scanner) ? blank_measure(view, &scanner->syntax)
                                    : measure_record(view, &scanner->syntax, &scanner->position);
}

/* Adds the measured record that starts the view, unless it is blank, and moves the position past
 * it. `raw` is its text in the batch, which has room in `parsed` unless the record is broken. */
static bool add_record(struct scanner *scanner, struct view view, const struct record_span *span,
                       const char *raw, struct csv_batch *batch)
{
    struct scan_position *position = &scanner->position;
    size_t first = batch->cell_count;
    bool broken = span->kind == SPAN_BROKEN;
    struct walk walk = {.view = view, .syntax = &scanner->syntax, .width = span->width};
    if (parts_at_blanks(scanner))
        blank_parse((struct text){raw, span->len}, &scanner->syntax, batch);
    else if (scanner->syntax.rows.barred)
        barred_parse((struct text){raw, span->len}, &scanner->syntax, batch);
    else if (!broken && !libcsv_parse(&scanner->parser, &walk, span, batch))
        return fail_memory(&scanner->failure);
    size_t count = batch->cell_count - first;
    if (broken || !all_empty(batch->cells + first, count)) {
        batch->records[batch->count++] = (struct csv_record){
            {raw, span->len}, position->line, (uint32_t)first, (uint32_t)count, broken};
        batch->longest = larger(batch->longest, span->len);
        position->width = broken ? position->width : count;
    } else {
        batch->cell_count = first;
    }
    if (span->ambiguous && scanner->ambiguous_line == 0)
        scanner->ambiguous_line = position->line;
    position->line += span->lines;
    position->doomed_line = span->doomed_line;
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
    find_marks(text, len, scanner->syntax.delimiter, is_portable(scanner), scanner->marks);
    return true;
}

static void size_next_window(struct scanner *scanner, size_t used, bool full)
{
    size_t narrower = used + used / 8;
    bool narrow = full && used > 0 && narrower < scanner->widest_window;
    scanner->window = narrow ? narrower : scanner->widest_window;
}

/* Gives the batch the stretch that starts the window, unless that would leave most of it unused.
 * Returns its bytes, or 0. */
static size_t take_stretch(struct scanner *scanner, struct text window, struct csv_batch *batch)
{
    struct stretch_room room = {batch->record_capacity, batch->cell_capacity, batch->ends};
    struct stretch stretch =
        find_stretch(window, scanner->syntax.delimiter, is_portable(scanner), room);
    if (stretch.records == 0 || (!stretch.full && stretch.text.len < window.len / 2))
        return 0;
    batch->stretch = stretch;
    batch->syntax = scanner->syntax;
    batch->portable = is_portable(scanner);
    batch->count = stretch.records;
    batch->longest = stretch_longest(&stretch);
    if (!stretch.dressed)
        batch->verbatim = scanner->syntax.delimiter;
    batch->first_line = scanner->position.line;
    scanner->position.line += stretch.records;
    scanner->position.width = stretch.width;
    size_next_window(scanner, stretch.text.len, stretch.full);
    return stretch.text.len;
}

/* Adds the records that the window settles and the batch has room for. Sets *used to their bytes.
 */
static bool scan_window(struct scanner *scanner, struct view window, struct csv_batch *batch,
                        size_t *used)
{
    struct marked_text marked = {window.text, scanner->marks};
    size_t at = 0;
    bool full = false;
    for (;;) {
        if (has_fast_way(scanner))
            at = scan_plain(&marked, at, &scanner->syntax, &scanner->position, batch);
        if (at == window.text.len)
            break;
        struct view rest = {{window.text.ptr + at, window.text.len - at}, window.sequel};
        struct record_span span = measure(scanner, rest);
        full = batch->count == batch->record_capacity ||
               span.cells > batch->cell_capacity - batch->cell_count;
        if (full || span.kind == SPAN_SHORT)
            break;
        if (!add_record(scanner, rest, &span, rest.text.ptr, batch))
            return false;
        at += span.next;
    }
    size_next_window(scanner, at, full);
    *used = at;
    return true;
}

static bool fill_from_window(struct scanner *scanner, struct csv_batch *batch, size_t *used)
{
    size_t size = feed_bound(&scanner->feed, scanner->window);
    char *text = batch_reset(batch, size, SHRUNK(BATCH_CELLS));
    if (!text || !buffer_reserve(&batch->parsed, size))
        return fail_memory(&scanner->failure);
    struct view window = feed_take(&scanner->feed, text, size);
    source_note_lines(scanner->feed.source, window.text, scanner->position.line);
    bool fast = has_fast_way(scanner);
    *used = fast ? take_stretch(scanner, window.text, batch) : 0;
    if (*used == 0 && ((fast && !mark_text(scanner, text, window.text.len)) ||
                       !scan_window(scanner, window, batch, used)))
        return false;
    return feed_put_back(&scanner->feed, (struct text){text + *used, window.text.len - *used}) ||
           fail_memory(&scanner->failure);
}

static bool fail_too_long(struct scanner *scanner, struct view view)
{
    bool one_line = count_line_ends((struct text){view.text.ptr, ROW_SIZE_LIMIT}) == 0;
    return fail_table(&scanner->failure,
                      "%s:%" PRIu64 ": the row that starts '%s' is longer than the limit of "
                      "%d MiB; %s",
                      scanner->label, scanner->position.line,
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
    uint64_t line = scanner->position.line + count_line_ends(view.text);
    source_place_error(scanner->feed.source, line, &scanner->failure);
    return false;
}

/* Measures the next record or line in the feed, unless the scanner turns out to have ended. */
static bool look_ahead(struct scanner *scanner, bool line_only, struct view *view,
                       struct record_span *span)
{
    for (size_t size = SHRUNK(FIRST_LOOK);;
         size = size < FARTHEST_LOOK / 2 ? 2 * size : FARTHEST_LOOK) {
        if (!feed_peek(&scanner->feed, size, view))
            return fail_memory(&scanner->failure);
        source_note_lines(scanner->feed.source, view->text, scanner->position.line);
        if (view->text.len == 0)
            return reach_end(scanner, *view);
        bool at_limit = view->text.len == FARTHEST_LOOK;
        if (at_limit)
            view->sequel = SEQUEL_CUT;
        *span = line_only ? measure_line(*view, &scanner->syntax) : measure(scanner, *view);
        if (span->kind != SPAN_SHORT)
            return span->len <= ROW_SIZE_LIMIT || fail_too_long(scanner, *view);
        if (view->sequel != SEQUEL_MORE)
            return at_limit ? fail_too_long(scanner, *view) : reach_end(scanner, *view);
    }
}

static bool fill_with_one_record(struct scanner *scanner, struct csv_batch *batch)
{
    struct view view;
    struct record_span span;
    if (!look_ahead(scanner, false, &view, &span))
        return false;
    if (scanner->ended)
        return true;
    if (span.cells > COLUMN_LIMIT)
        return fail_table(&scanner->failure,
                          "%s:%" PRIu64 ": the row has %zu cells, past the limit of %d columns; "
                          "check the delimiter (-t), or cut out the columns that you need",
                          scanner->label, scanner->position.line, span.cells, COLUMN_LIMIT);
    char *raw = batch_reset(batch, span.len, span.cells + 1);
    if (!raw || (span.kind != SPAN_BROKEN && !buffer_reserve(&batch->parsed, span.len)))
        return fail_memory(&scanner->failure);
    memcpy(raw, view.text.ptr, span.len);
    feed_drop(&scanner->feed, span.next);
    return add_record(scanner, view, &span, raw, batch);
}

static bool begin(struct scanner *scanner)
{
    struct view view;
    scanner->begun = true;
    if (!feed_peek(&scanner->feed, SHRUNK(FIRST_LOOK), &view))
        return fail_memory(&scanner->failure);
    while (scanner->position.line <= scanner->syntax.rows.lines_before) {
        struct record_span line;
        if (!look_ahead(scanner, true, &view, &line))
            return false;
        if (scanner->ended)
            break;
        feed_drop(&scanner->feed, line.next);
        scanner->position.line++;
        scanner->position.width = line.cells;
    }
    if (scanner->syntax.rows.width)
        scanner->position.width = scanner->syntax.rows.width;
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

bool scanner_take(struct scanner *scanner, struct csv_batch *batch, struct error *err)
{
    batch->count = batch->longest = 0;
    if (scanner->failure.kind == ERROR_NONE && fill(scanner, batch))
        return true;
    batch->count = 0;
    *err = scanner->failure;
    return false;
}

void scanner_finish(struct csv_batch *batch)
{
    if (batch->count > 0 && batch->stretch.records > 0)
        split_stretch(batch);
    batch->stretch.records = 0;
}

bool scanner_next(struct scanner *scanner, struct csv_batch *batch, struct error *err)
{
    bool taken = scanner_take(scanner, batch, err);
    scanner_finish(batch);
    return taken;
}
