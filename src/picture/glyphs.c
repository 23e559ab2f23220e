#include "picture/glyphs.h"

#include "picture/hues.h"

enum { LEAST_RISE = 2, PIN_REACH = 2, ROW_SHADE = 45 };

static const struct track *track_of(const struct marking *marking)
{
    return &marking->lane->tracks[marking->series];
}

static void append_value(const struct marking *marking, size_t series, double value,
                         struct buffer *out)
{
    const struct subject *subject = marking->subject;
    buffer_append_char(out, '\n');
    append_visible(out, subject->series[series].name);
    buffer_append(out, TEXT(" = "));
    struct numeral_text spelled = subject->series[series].kind == SERIES_CHANCE
                                      ? spell_chance(value, subject->precision)
                                      : spell_value(value, FULL_DIGITS);
    buffer_append(out, text_of(spelled.text));
}

/* The tip has all the values of the row. */
static void begin_mark(const struct marking *marking, size_t index)
{
    const struct subject *subject = marking->subject;
    const struct track_mark *mark = &track_of(marking)->marks[index];
    struct buffer *tip = drawing_new_words(marking->drawing);
    if (mark->kind != BAR_MERGED)
        buffer_printf(tip, "%s ", hue_of(mark->kind)->name);
    dial_append_interval(&subject->dial, mark->ts, mark->te, tip);
    for (size_t i = 0; i < subject->series_count; i++)
        if (subject->has_chances || subject->series[i].kind != SERIES_CHANCE)
            append_value(marking, i, marking->lane->tracks[i].marks[index].value, tip);
    canvas_begin_tip(&marking->drawing->canvas, buffer_text(tip));
}

/* From 0 to the value, and within the plot. */
static struct box box_of(const struct marking *marking, const struct track_mark *mark)
{
    const struct drawing *drawing = marking->drawing;
    struct box box = drawing_span(drawing, mark->ts, mark->te);
    int rise = mark->value == 0 ? 1 : band_rise(marking->band, mark->value, LEAST_RISE);
    box.x -= box.x == drawing->plot_x + PLOT_WIDTH;
    box.y = band_y(marking->band, 0) - (rise > 0 ? rise : 0);
    box.height = rise > 0 ? rise : -rise;
    return box;
}

void glyphs_draw_rows(const struct marking *marking, bool by_kind)
{
    const struct track *track = track_of(marking);
    const struct dial *dial = &marking->subject->dial;
    struct buffer *canvas = &marking->drawing->canvas;
    for (size_t i = 0; i < track->rows; i++) {
        const struct track_mark *mark = &track->marks[i];
        const char *style = by_kind ? hue_of(mark->kind)->style : "mark";
        struct box box = box_of(marking, mark);
        begin_mark(marking, i);
        if (mark->ts == mark->te) {
            canvas_rectangle(canvas, (struct box){box.x, box.y, 1, box.height}, style);
            canvas_diamond(canvas, box.x, box.y, PIN_REACH, style, 100);
        } else {
            box.height--; /* the outline adds it */
            canvas_bar(canvas, box, style, ROW_SHADE, dial_is_off_scale(dial, mark->ts),
                       dial_is_off_scale(dial, mark->te));
        }
        canvas_end_tip(canvas);
    }
}

static void draw_boxes(const struct marking *marking, const char *style, bool apart)
{
    enum { LEAST_APART = 4 };
    const struct track *track = track_of(marking);
    for (size_t i = 0; i < track->rows; i++) {
        struct box box = box_of(marking, &track->marks[i]);
        int gap = apart && box.width >= LEAST_APART ? 1 + box.width / 10 : 0;
        box.x += (gap + 1) / 2;
        box.width -= gap;
        begin_mark(marking, i);
        canvas_rectangle(&marking->drawing->canvas, box, style);
        canvas_end_tip(&marking->drawing->canvas);
    }
}

void glyphs_draw_buckets(const struct marking *marking, const char *style)
{
    draw_boxes(marking, style, true);
}

void glyphs_draw_steps(const struct marking *marking)
{
    const struct track *track = track_of(marking);
    const struct dial *dial = &marking->subject->dial;
    struct drawing *drawing = marking->drawing;
    int base = band_y(marking->band, 0);
    draw_boxes(marking, "pale", false);
    buffer_append(&drawing->canvas, TEXT("<path class=\"line\" d=\""));
    for (size_t i = 0; i < track->rows; i++) {
        const struct track_mark *mark = &track->marks[i];
        int y = base - band_rise(marking->band, mark->value, LEAST_RISE);
        if (i == 0 || mark[-1].te != mark->ts)
            buffer_printf(&drawing->canvas, "M%d %d", drawing_x_of(drawing, mark->ts),
                          dial_is_off_scale(dial, mark->ts) ? y : base);
        buffer_printf(&drawing->canvas, "V%dH%d", y, drawing_x_of(drawing, mark->te));
        bool goes_on = i + 1 < track->rows && mark[1].ts == mark->te;
        if (!goes_on && !dial_is_off_scale(dial, mark->te))
            buffer_printf(&drawing->canvas, "V%d", base);
    }
    buffer_append(&drawing->canvas, TEXT("\"/>\n"));
}
