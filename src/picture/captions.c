#include "picture/captions.h"

#include "picture/gauge.h"
#include "picture/hues.h"

enum {
    LABELS_LIMIT = 580,
    COLUMN_GAP = 14,
    SHARED_LINES = 4,
    SHARED_LINE_HEIGHT = 17,
    TITLE_LETTER_WIDTH = 10,
    EXACT_FACTS = 1000, /* up to which a sieve's count can be trusted */
};

static bool is_rest(const struct captions *captions, const struct lane *lane)
{
    return lane == &captions->overview->rest;
}

static const char *noun_of(const struct overview *overview, bool plural)
{
    if (overview->subject.form == CHART_LANES)
        return plural ? "facts" : "fact";
    return plural ? "groups" : "group";
}

/* To two significant digits. */
static uint64_t round_roughly(uint64_t count)
{
    uint64_t unit = 1;
    while (count / unit >= 100)
        unit *= 10;
    return (count + unit / 2) / unit * unit;
}

/* As in "about 7,400 other facts". */
static void append_others(const struct overview *overview, struct buffer *out)
{
    uint64_t count = overview->folded_lanes;
    if (overview->turned_away && count > EXACT_FACTS) {
        count = round_roughly((uint64_t)overview->folded.count);
        buffer_append(out, sieve_is_full(&overview->folded) ? TEXT("over ") : TEXT("about "));
    }
    buffer_printf(out, "%s other %s", spell_value((double)count, BRIEF_DIGITS).text,
                  noun_of(overview, count != 1));
}

/* A cell without the start that the heading gives. It lasts until the next words. */
static struct text label_of(const struct captions *captions, const struct lane *lane, size_t column)
{
    struct buffer *words = drawing_new_words(captions->drawing);
    struct text cell = lane_cell(lane, column);
    struct text shared = kinship_shared(&captions->overview->kinships[column]);
    if (shared.len > 0 && drop_prefix(&cell, shared))
        buffer_append(words, TEXT("\u2026"));
    append_visible(words, cell);
    return buffer_text(words);
}

static struct text name_of(const struct captions *captions, size_t column)
{
    append_visible(drawing_new_words(captions->drawing),
                   captions->overview->subject.columns[column]);
    return buffer_text(&captions->drawing->words);
}

static int measure_column(const struct captions *captions, size_t column)
{
    int width = canvas_text_width(name_of(captions, column));
    for (size_t i = 0; i < captions->overview->lane_count; i++) {
        int wanted = canvas_text_width(label_of(captions, captions->overview->lanes[i], column));
        width = wanted > width ? wanted : width;
    }
    return width;
}

/* Narrows the widest columns until all fit. */
static void fit_columns(struct captions *captions)
{
    for (; captions->width > LABELS_LIMIT; captions->width--) {
        struct label_column *widest = captions->columns;
        for (size_t i = 1; i < captions->column_count; i++)
            if (captions->columns[i].width > widest->width)
                widest = &captions->columns[i];
        widest->width--;
    }
}

void captions_init(struct captions *captions, const struct overview *overview,
                   struct drawing *drawing)
{
    *captions = (struct captions){.overview = overview, .drawing = drawing};
    for (size_t i = 0; i < overview->subject.column_count; i++) {
        if (!kinship_varies(&overview->kinships[i]) || captions->column_count == LABEL_COLUMNS)
            continue;
        int width = measure_column(captions, i);
        captions->width += (captions->column_count > 0 ? COLUMN_GAP : 0) + width;
        captions->columns[captions->column_count++] = (struct label_column){i, width};
    }
    fit_columns(captions);
    if (overview_has_rest(overview)) {
        append_others(overview, drawing_new_words(drawing));
        int wanted = canvas_text_width(buffer_text(&drawing->words));
        captions->width = wanted > captions->width ? wanted : captions->width;
    }
}

void captions_append_series(const struct captions *captions, size_t series, struct buffer *out)
{
    const struct subject *subject = &captions->overview->subject;
    enum series_kind kind = subject->series[series].kind;
    append_visible(out, subject->series[series].name);
    if (subject->length_unit && kind >= SERIES_LENGTH)
        buffer_printf(out, " (%s%ss)", kind == SERIES_TOTAL ? "\u00d7 " : "",
                      subject->length_unit->word);
}

static void append_topic(const struct overview *overview, struct buffer *out)
{
    const struct subject *subject = &overview->subject;
    if (subject->form == CHART_STEPS) {
        bool counts = subject->series[0].kind == SERIES_COUNT;
        size_t sums = subject->series_count - subject->has_chances - counts;
        buffer_printf(out, "%s%s%s over time",
                      overview->uncertain ? (counts ? "Expected count" : "Expected sum")
                                          : (counts ? "Count" : "Sum"),
                      counts && sums > 0 ? " and sum" : "", sums > 1 ? "s" : "");
    } else if (subject->form == CHART_LANES) {
        buffer_append(out, subject->instants ? TEXT("Instants") : TEXT("Rows over time"));
    } else {
        buffer_append(out, subject->form == CHART_BARS ? TEXT("Totals") : TEXT("Totals over time"));
    }
}

static void add_title(struct captions *captions)
{
    const struct subject *subject = &captions->overview->subject;
    struct drawing *drawing = captions->drawing;
    struct buffer *words = drawing_new_words(drawing);
    append_topic(captions->overview, words);
    for (size_t i = 0; i < captions->column_count; i++) {
        struct text name = subject->columns[captions->columns[i].index];
        size_t len = words->len;
        buffer_append(words, i > 0 ? TEXT(", ") : TEXT(" by "));
        append_visible(words, name);
        if ((int)utf8_width(buffer_text(words)) * TITLE_LETTER_WIDTH > drawing->width) {
            buffer_truncate(words, len);
            buffer_append(words, i > 0 ? TEXT(", \u2026") : TEXT(""));
            break;
        }
    }
    canvas_text(&drawing->canvas, MARGIN, drawing->y + LINE_HEIGHT / 2 + SPACE, "title",
                buffer_text(words));
    drawing->y += LINE_HEIGHT + 2 * SPACE;
}

void captions_add_heading(struct captions *captions)
{
    const struct overview *overview = captions->overview;
    struct drawing *drawing = captions->drawing;
    add_title(captions);
    int right = drawing->width - MARGIN;
    int x = right;
    int lines = 0;
    for (size_t i = 0; i < overview->subject.column_count; i++) {
        struct text shared = kinship_shared(&overview->kinships[i]);
        if (shared.len == 0)
            continue;
        (void)name_of(captions, i);
        buffer_append(&drawing->words, TEXT(": "));
        append_visible(&drawing->words, shared);
        if (kinship_varies(&overview->kinships[i]))
            buffer_append(&drawing->words, TEXT("\u2026"));
        int width = canvas_text_width(buffer_text(&drawing->words));
        if (x + width > right) {
            if (lines++ == SHARED_LINES)
                break; /* the tips have the others */
            x = MARGIN;
            drawing->y += SHARED_LINE_HEIGHT;
        }
        canvas_fit_text(&drawing->canvas, x, drawing->y - SHARED_LINE_HEIGHT / 2, "dim",
                        buffer_text(&drawing->words), right - x, ELIDE_MIDDLE);
        x += width + 2 * COLUMN_GAP;
    }
}

/* The cells of a lane, or the names of the columns. */
static void put_cells(struct captions *captions, const struct lane *lane, int y)
{
    int x = MARGIN;
    for (size_t i = 0; i < captions->column_count; i++) {
        const struct label_column *column = &captions->columns[i];
        struct text text =
            lane ? label_of(captions, lane, column->index) : name_of(captions, column->index);
        bool blank = lane && text.len == 0 && captions->column_count == 1;
        canvas_fit_text(&captions->drawing->canvas, x, y, lane && !blank ? "" : "dim",
                        blank ? TEXT("\u2013") : text, column->width, ELIDE_MIDDLE);
        x += column->width + COLUMN_GAP;
    }
}

void captions_put_column_names(struct captions *captions, int y)
{
    put_cells(captions, NULL, y);
}

void captions_put_label(struct captions *captions, const struct lane *lane, int y)
{
    struct drawing *drawing = captions->drawing;
    if (is_rest(captions, lane)) {
        append_others(captions->overview, drawing_new_words(drawing));
        canvas_text(&drawing->canvas, MARGIN, y, "dim", buffer_text(&drawing->words));
    } else {
        put_cells(captions, lane, y);
    }
}

void captions_append_facts(const struct captions *captions, const struct lane *lane,
                           struct buffer *out)
{
    const struct subject *subject = &captions->overview->subject;
    if (is_rest(captions, lane)) {
        append_others(captions->overview, out);
        buffer_append_char(out, '\n');
        return;
    }
    for (size_t i = 0; i < subject->column_count; i++) {
        if (lane_cell(lane, i).len == 0)
            continue;
        append_visible(out, subject->columns[i]);
        buffer_append(out, TEXT(": "));
        append_visible(out, lane_cell(lane, i));
        buffer_append_char(out, '\n');
    }
}

void captions_put_key(struct captions *captions, const char *style, const char *meaning)
{
    struct drawing *drawing = captions->drawing;
    int lead = style ? SWATCH + SPACE : 0;
    int width = lead + canvas_note_width(text_of(meaning));
    if (captions->legend_x > 0 && captions->legend_x + width > drawing->width - MARGIN) {
        captions->legend_x = 0;
        drawing->y += LINE_HEIGHT;
    }
    int x = captions->legend_x > 0 ? captions->legend_x : MARGIN;
    int y = drawing->y + LINE_HEIGHT / 2;
    if (style)
        canvas_rectangle(&drawing->canvas, swatch_at(x, y), style);
    canvas_text(&drawing->canvas, x + lead, y, "note", text_of(meaning));
    captions->legend_x = x + width + MARGIN;
}

/* Draws the words as a line. */
static void add_note(struct drawing *drawing)
{
    canvas_text(&drawing->canvas, MARGIN, drawing->y + LINE_HEIGHT / 2, "note",
                buffer_text(&drawing->words));
    drawing->y += SHARED_LINE_HEIGHT;
}

static void append_choice(const struct overview *overview, struct buffer *out)
{
    const struct subject *subject = &overview->subject;
    size_t count = overview->lane_count;
    if (overview->turned_away) {
        buffer_printf(out, "%zu facts have a lane, not always those with the most rows", count);
    } else if (subject->form == CHART_LANES) {
        buffer_printf(out, "The %zu facts with the most rows have a lane", count);
    } else {
        size_t series = overview->ranking;
        if (subject->series[series].kind == SERIES_EXPECTED && !overview->uncertain)
            series--;
        buffer_printf(out, "The %zu groups with the largest ", count);
        append_visible(out, subject->series[series].name);
        buffer_append(out, TEXT(" are shown"));
    }
    buffer_append(out, TEXT(". The last line adds up the others."));
}

void captions_add_notes(struct captions *captions)
{
    const struct overview *overview = captions->overview;
    const struct subject *subject = &overview->subject;
    struct drawing *drawing = captions->drawing;
    if (captions->legend_x > 0)
        drawing->y += LINE_HEIGHT;
    struct buffer *words = drawing_new_words(drawing);
    buffer_printf(words, "The result has %s %s.",
                  spell_value((double)overview->rows, BRIEF_DIGITS).text,
                  overview->rows == 1 ? "row" : "rows");
    if (subject->series_left_out > 0)
        buffer_printf(words, " %zu of its sums are not shown.", subject->series_left_out);
    if (subject->form != CHART_BARS) {
        buffer_append_char(words, ' ');
        dial_append_note(&subject->dial, words);
        buffer_truncate(words, trim_blanks(buffer_text(words)).len);
    }
    add_note(drawing);
    if (overview_has_rest(overview)) {
        append_choice(overview, drawing_new_words(drawing));
        add_note(drawing);
    }
    drawing->y += SPACE;
}
