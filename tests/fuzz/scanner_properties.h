/* What must hold for the scanning of any text, shared by the fuzz target and the seeded unit test.
 * Each way of reading a text writes a transcript of its records, and the transcripts must agree. */
#ifndef TPJOIN_TESTS_SCANNER_PROPERTIES_H
#define TPJOIN_TESTS_SCANNER_PROPERTIES_H

#include "csv/quote.h"
#include "csv/scanner.h"

#include <csv.h>

#define require(condition)                                                                         \
    ((condition) ? (void)0 : ((void)fprintf(stderr, "%d: %s\n", __LINE__, #condition), abort()))

struct transcript {
    struct buffer cells;  /* of the sound records */
    struct buffer places; /* each record's line, text and soundness */
    size_t row_start;
    bool row_has_text;
};

static void note_text(struct buffer *out, struct text text)
{
    buffer_append(out, (struct text){(const char *)&text.len, sizeof text.len});
    buffer_append(out, text);
}

static void note_cell(void *bytes, size_t len, void *context)
{
    struct transcript *out = context;
    note_text(&out->cells, (struct text){bytes, len});
    out->row_has_text |= len > 0;
}

/* A row of empty cells is left out. */
static void note_row(int terminator, void *context)
{
    (void)terminator;
    struct transcript *out = context;
    buffer_append(&out->cells, TEXT("end of row"));
    out->row_start = out->cells.len = out->row_has_text ? out->cells.len : out->row_start;
    out->row_has_text = false;
}

static void note_place(struct transcript *out, uint64_t line, struct text raw, bool broken)
{
    note_text(&out->places, (struct text){(const char *)&line, sizeof line});
    note_text(&out->places, raw);
    buffer_append_char(&out->places, broken ? 'B' : 'S');
}

static void transcript_free(struct transcript *transcript)
{
    buffer_free(&transcript->cells);
    buffer_free(&transcript->places);
}

static bool same(const struct buffer *a, const struct buffer *b)
{
    return text_equal(buffer_text(a), buffer_text(b));
}

struct scan_case {
    struct text text;
    struct dialect dialect;
    bool whole;
    size_t window;
};

static bool is_verbatim(const struct csv_batch *batch, const struct csv_record *record, size_t i)
{
    const struct text *cell = &batch->cells[record->first + i];
    return !cell_needs_quotes(*cell, batch->verbatim) &&
           (i == 0 ||
            (cell->ptr == cell[-1].ptr + cell[-1].len + 1 && cell->ptr[-1] == batch->verbatim));
}

/* `rewritten`, unless NULL, gets the sound records as put_cell spells them. */
static struct transcript scan(struct scan_case input, enum scan_method method, size_t window,
                              struct buffer *rewritten)
{
    struct error err;
    struct transcript out = {0};
    struct csv_batch batch = {0};
    struct scanner *scanner =
        scanner_new_text(input.text, input.whole, "text", input.dialect, &err);
    require(scanner);
    scanner_tune(scanner, method, window);
    do {
        require(scanner_next(scanner, &batch, &err));
        for (const struct csv_record *it = batch.records; it < batch.records + batch.count; it++) {
            note_place(&out, it->line, it->raw, it->broken);
            require(it->broken == (it->count == 0) && it->raw.len <= batch.longest);
            for (size_t i = 0; i < it->count; i++) {
                struct text cell = batch.cells[it->first + i];
                note_cell((void *)cell.ptr, cell.len, &out);
                require(!batch.verbatim || is_verbatim(&batch, it, i));
                if (!rewritten)
                    continue;
                buffer_append_cell(rewritten, cell, input.dialect.delimiter);
                buffer_append_char(rewritten, (char)(i + 1 < it->count ? ',' : '\n'));
            }
            require(it->broken || out.row_has_text);
            note_row(0, &out);
        }
    } while (batch.count > 0);
    note_place(&out, scanner_ambiguous_line(scanner), TEXT(""), false);
    csv_batch_free(&batch);
    scanner_free(scanner);
    return out;
}

static int no_space(unsigned char c)
{
    (void)c;
    return 0;
}

/* libcsv on the whole text in one call; false if it refuses. */
static bool parse_at_once(struct text text, struct dialect dialect, unsigned char options,
                          struct transcript *out)
{
    struct csv_parser parser;
    require(csv_init(&parser, options) == 0);
    csv_set_delim(&parser, (unsigned char)dialect.delimiter);
    csv_set_space_func(&parser, dialect.trim ? NULL : no_space);
    bool sound = csv_parse(&parser, text.ptr, text.len, note_cell, note_row, out) == text.len &&
                 csv_fini(&parser, note_cell, note_row, out) == 0;
    csv_free(&parser);
    return sound;
}

/* The length of the record that starts the text, byte by byte; SIZE_MAX if it is broken. */
static size_t model_record(struct text text, struct dialect dialect)
{
    enum { BEFORE, BARE, INSIDE, AT_QUOTE, AFTER } state = BEFORE;
    for (size_t at = 0; at < text.len; at++) {
        char c = text.ptr[at];
        bool blank = dialect.trim && (c == ' ' || c == '\t');
        if (state == INSIDE)
            state = c == '"' ? AT_QUOTE : INSIDE;
        else if (c == '\n' || c == '\r')
            return at;
        else if (c == dialect.delimiter)
            state = BEFORE;
        else if (c == '"' && (state == BEFORE || state == AT_QUOTE))
            state = INSIDE;
        else if (state == BEFORE || state == BARE)
            state = blank ? state : BARE;
        else if (blank)
            state = AFTER;
        else
            return SIZE_MAX;
    }
    return state == INSIDE ? SIZE_MAX : text.len;
}

/* The rules for any delimiter but the tab, in quadratic time. */
static struct transcript model(struct text text, struct dialect dialect)
{
    struct transcript out = {0};
    uint64_t line = 1;
    for (const char *at = text.ptr, *end = at + text.len; at < end;) {
        size_t len = model_record((struct text){at, (size_t)(end - at)}, dialect);
        bool broken = len == SIZE_MAX;
        if (broken)
            for (len = 0; at + len < end && at[len] != '\n' && at[len] != '\r';)
                len++;
        size_t before = out.cells.len;
        require(broken || parse_at_once((struct text){at, len}, dialect, 0, &out));
        if (broken || out.cells.len > before)
            note_place(&out, line, (struct text){at, len}, broken);
        for (const char *last = at + len; at <= last && at < end; at++) {
            at += at[0] == '\r' && at + 1 < end && at[1] == '\n';
            line += *at == '\n' || *at == '\r';
        }
    }
    note_place(&out, 0, TEXT(""), false); /* no line is ambiguous */
    return out;
}

static void require_same(const struct transcript *expected, struct transcript got)
{
    require(same(&expected->cells, &got.cells));
    require(same(&expected->places, &got.places));
    transcript_free(&got);
}

/* Only in TSV, and only where a quoted cell holds a tab or a line end, may the two differ. */
static void require_same_as_strict_libcsv(struct text text, struct dialect dialect,
                                          const struct transcript *scanned)
{
    bool inside = false;
    for (size_t i = 0; i < text.len && dialect.delimiter == '\t'; i++) {
        inside ^= text.ptr[i] == '"';
        if (inside && (text.ptr[i] == '\t' || text.ptr[i] == '\n' || text.ptr[i] == '\r'))
            return;
    }
    struct transcript strict = {0};
    if (parse_at_once(text, dialect, CSV_STRICT | CSV_STRICT_FINI, &strict))
        require(same(&strict.cells, &scanned->cells));
    transcript_free(&strict);
}

static void check_scanning(struct scan_case input)
{
    struct buffer rewritten = {0};
    bool commas = input.dialect.delimiter == ',';
    struct transcript first = scan(input, SCAN_LIBCSV, BATCH_TEXT_SIZE, commas ? &rewritten : NULL);
    require_same(&first, scan(input, SCAN_FASTEST, BATCH_TEXT_SIZE, NULL));
    require_same(&first, scan(input, SCAN_FASTEST, input.window, NULL));
    require_same(&first, scan(input, SCAN_PORTABLE, input.window + 64, NULL));
    struct text text = input.text;
    while (text.len > 0 && text.ptr[text.len - 1] == '\x1A')
        text.len--;
    bool is_csv = input.dialect.delimiter != DELIMITER_BLANK && !input.dialect.rows.barred;
    if (input.whole && is_csv)
        require_same_as_strict_libcsv(text, input.dialect, &first);
    if (input.whole && is_csv && input.dialect.delimiter != '\t')
        require_same(&first, model(text, input.dialect));
    if (commas) {
        struct scan_case again = {
            buffer_text(&rewritten), {.delimiter = ',', .trim = true}, true, 0};
        struct transcript second = scan(again, SCAN_FASTEST, BATCH_TEXT_SIZE, NULL);
        require(same(&first.cells, &second.cells));
        transcript_free(&second);
    }
    transcript_free(&first);
    buffer_free(&rewritten);
}

/* The first byte chooses the dialect and what the header tells, and the second a small window. The
 * rest is the text. */
static void check_scanning_bytes(const uint8_t *data, size_t size)
{
    if (size < 2 || size > COLUMN_LIMIT)
        return;
    size_t delimiter = (data[0] & 0x62) == 0x62 ? (data[0] & 3U) + 2 : data[0] & 3U;
    check_scanning((struct scan_case){
        .text = {(const char *)data + 2, size - 2},
        .dialect = {.delimiter = ",\t; |\xFF"[delimiter],
                    .trim = !(data[0] & 4),
                    .rows = {.time_columns = data[0] >> 7 << 1,
                             .likeness = (data[0] >> 5 & 3) % 3,
                             .barred = delimiter == 4,
                             .framed = data[0] & 128,
                             .escapes = data[1] & 1,
                             .ruler = data[0] & 4 ? TEXT("--- - ----") : TEXT("")}},
        .whole = (data[0] & 24) != 24,
        .window = (size_t)data[1] + 1,
    });
}

#endif
