/* A timeline in the manner of the paper's window figures, with one line for each bar:
 *
 *              2     3     4     5     6     7     8     p
 *   Ann, ZAK   [a1.................................]
 *              [a1.........]                             0.7
 *     hotel1               [a1 & b3....]                 0.49
 *
 * Facts stand on the left and p on the right. A lineage stands in its bar if it fits, else beside
 * it. An instant is a diamond. */
#include "picture/timeline.h"

#include "picture/drawing.h"
#include "picture/hues.h"

enum {
    SCREEN_HEIGHT = 900,
    INDENT = 14,       /* of a window's facts */
    FACTS_LIMIT = 280, /* the widest that the column of facts gets */
    CHANCE_WIDTH = 62,
    CHANCE_SHOWN_DIGITS = 3,
    BAR_HEIGHT = 16,
    SHADE_WITHOUT_CHANCE = 40,
};

/* Widens the column of facts for a label, as far as the limit allows. */
static int widen(int width, const struct label *label, int indent)
{
    int wanted = label->len ? indent + canvas_text_width(label_text(label)) : 0;
    if (wanted > FACTS_LIMIT)
        wanted = indent ? FACTS_LIMIT : 0; /* a long heading gets a line of its own instead */
    return wanted > width ? wanted : width;
}

static void lay_out(struct drawing *drawing, const struct picture *picture)
{
    int facts = 0;
    for (size_t i = 0; i < picture->panel_count + picture->window_count; i++) {
        bool heads = i < picture->panel_count;
        const struct bar *bar =
            heads ? &picture->panels[i].row : &picture->windows[i - picture->panel_count];
        facts = widen(facts, &bar->facts, heads ? 0 : INDENT);
        if (bar->kind) {
            extent_include(&drawing->extent, &drawing->dial, bar->ts);
            extent_include(&drawing->extent, &drawing->dial, bar->te);
        }
    }
    drawing_lay_out(drawing, facts, picture->has_chances ? CHANCE_WIDTH : 0);
}

/* Returns the room that it takes. */
static struct box draw_shape(struct drawing *drawing, const struct bar *bar, int shade)
{
    enum { REACH = BAR_HEIGHT / 2 - 1 };
    const char *style = hue_of(bar->kind)->style;
    struct box box = drawing_span(drawing, bar->ts, bar->te);
    box.y = drawing->y + (LINE_HEIGHT - BAR_HEIGHT) / 2;
    box.height = BAR_HEIGHT;
    if (bar->ts == bar->te) {
        canvas_diamond(&drawing->canvas, box.x, box.y + BAR_HEIGHT / 2, REACH, style, shade);
        return (struct box){box.x - REACH, box.y, 2 * REACH, box.height};
    }
    canvas_bar(&drawing->canvas, box, style, shade, dial_is_off_scale(&drawing->dial, bar->ts),
               dial_is_off_scale(&drawing->dial, bar->te));
    return box;
}

static void draw_lineage(struct drawing *drawing, const struct bar *bar, struct box box)
{
    struct buffer *canvas = &drawing->canvas;
    struct text text = label_text(&bar->lineage);
    int y = drawing->y + LINE_HEIGHT / 2;
    int wanted = canvas_text_width(text);
    int lead = dial_is_off_scale(&drawing->dial, bar->ts) ? 2 * SPACE : SPACE;
    int within = box.width - lead - SPACE;
    int before = box.x - drawing->plot_x - SPACE;
    int after = drawing->plot_x + PLOT_WIDTH - (box.x + box.width) - SPACE;
    if (wanted <= within || (within >= before && within >= after))
        canvas_fit_text(canvas, box.x + lead, y, bar->kind == BAR_ROW ? "inverse" : "", text,
                        within, ELIDE_END);
    else if (wanted <= after || after >= before)
        canvas_fit_text(canvas, box.x + box.width + SPACE, y, "", text, after, ELIDE_END);
    else
        canvas_fit_text(canvas, box.x - SPACE, y, "end", text, before, ELIDE_END);
}

static struct text chance_text(char *room, const struct bar *bar, int digits)
{
    return (struct text){room, (size_t)(put_chance(room, bar->chance, digits) - room)};
}

/* The bar in full, with what the picture rounds or cuts. */
static struct text tip_of(struct drawing *drawing, const struct bar *bar, bool has_chance)
{
    char room[CHANCE_TEXT_MAX + PADDING];
    struct buffer *tip = drawing_new_words(drawing);
    buffer_printf(tip, "%s ", hue_of(bar->kind)->name);
    dial_append_interval(&drawing->dial, bar->ts, bar->te, tip);
    if (bar->facts.len > 0)
        buffer_printf(tip, "\n%.*s", TEXT_ARGS(label_text(&bar->facts)));
    if (bar->lineage.len > 0)
        buffer_printf(tip, "\n%.*s", TEXT_ARGS(label_text(&bar->lineage)));
    if (has_chance) {
        struct text chance = chance_text(room, bar, CHANCE_DIGITS);
        buffer_printf(tip, "\np = %.*s", TEXT_ARGS(chance));
    }
    return buffer_text(tip);
}

static void draw_bar(struct drawing *drawing, const struct bar *bar, bool has_chance)
{
    struct buffer *canvas = &drawing->canvas;
    int shade = bar->kind == BAR_ROW ? 100
                : has_chance         ? shade_of(bar->chance.p)
                                     : SHADE_WITHOUT_CHANCE;
    canvas_begin_tip(canvas, tip_of(drawing, bar, has_chance));
    draw_lineage(drawing, bar, draw_shape(drawing, bar, shade));
    int y = drawing->y + LINE_HEIGHT / 2;
    if (bar->kind != BAR_ROW)
        canvas_fit_text(canvas, MARGIN + INDENT, y, "dim", label_text(&bar->facts),
                        FACTS_LIMIT - INDENT, ELIDE_MIDDLE);
    char room[CHANCE_TEXT_MAX + PADDING];
    if (has_chance)
        canvas_text(canvas, drawing->figures_x, y, "", chance_text(room, bar, CHANCE_SHOWN_DIGITS));
    canvas_end_tip(canvas);
    drawing->y += LINE_HEIGHT;
}

static void draw_heading(struct drawing *drawing, struct text facts)
{
    struct buffer *canvas = &drawing->canvas;
    canvas_fit_text(canvas, MARGIN, drawing->y + LINE_HEIGHT / 2, "bold", facts,
                    drawing->width - 2 * MARGIN, ELIDE_MIDDLE);
    if (canvas_text_width(facts) > FACTS_LIMIT)
        drawing->y += LINE_HEIGHT;
}

static void draw_panel(struct drawing *drawing, const struct picture *picture,
                       const struct panel *panel)
{
    if (panel->first > 0)
        drawing_add_rule(drawing, "grid");
    draw_heading(drawing, label_text(&panel->row.facts));
    if (panel->row.kind)
        draw_bar(drawing, &panel->row, false);
    for (size_t i = 0; i < panel->count; i++)
        draw_bar(drawing, &picture->windows[panel->first + i], picture->has_chances);
}

static void draw_legend(struct drawing *drawing, const struct picture *picture)
{
    enum { STEPS = 5, SHADES_WIDTH = 100 };
    struct buffer *canvas = &drawing->canvas;
    unsigned hues = picture->panels[0].row.kind ? hue_bit(BAR_ROW) : 0;
    for (size_t i = 0; i < picture->window_count; i++)
        hues |= hue_bit(picture->windows[i].kind);
    int y = drawing->y + LINE_HEIGHT / 2;
    int x = hues_draw_legend(canvas, hues, drawing->plot_x, y);
    dial_append_note(&drawing->dial, drawing_new_words(drawing));
    struct text note = buffer_text(&drawing->words);
    if (x + canvas_note_width(note) <= drawing->plot_x + PLOT_WIDTH - SHADES_WIDTH) {
        canvas_text(canvas, x, y, "note", note);
    } else {
        canvas_text(canvas, drawing->plot_x, y + LINE_HEIGHT, "note", note);
        drawing->y += LINE_HEIGHT;
    }
    if (picture->has_chances) {
        struct box swatch = swatch_at(drawing->plot_x + PLOT_WIDTH - STEPS * SWATCH, y);
        canvas_text(canvas, swatch.x - SPACE, y, "note end", TEXT("p = 0"));
        for (int step = 0; step < STEPS; step++, swatch.x += SWATCH)
            canvas_bar(canvas, swatch, "plain", shade_of(step / (STEPS - 1.0)), false, false);
        canvas_text(canvas, swatch.x + SPACE, y, "note", TEXT("1"));
    }
    drawing->y += LINE_HEIGHT;
}

static void draw_lines(struct drawing *drawing, const struct picture *picture)
{
    int top = drawing->y;
    drawing_add_axis(drawing, "time", picture->has_chances ? "p" : "");
    for (size_t i = 0; i < picture->panel_count; i++)
        draw_panel(drawing, picture, &picture->panels[i]);
    drawing_add_grid(drawing, top, drawing->y + SPACE);
    drawing_add_rule(drawing, "rule");
    draw_legend(drawing, picture);
}

bool timeline_draw(const struct picture *picture, const struct dial *dial, struct buffer *out)
{
    struct drawing drawing = {.dial = *dial, .extent.range = NO_TIMES};
    lay_out(&drawing, picture);
    if (picture->window_count > 0) {
        draw_lines(&drawing, picture);
    } else {
        canvas_text(&drawing.canvas, MARGIN, drawing.y + LINE_HEIGHT / 2, "dim",
                    TEXT("The result has no windows."));
        drawing.y += LINE_HEIGHT;
    }
    size_t len = out->len;
    drawing_finish(&drawing, CANVAS_TIMELINE, out);
    if (drawing.y > SCREEN_HEIGHT)
        buffer_truncate(out, len);
    return drawing.y <= SCREEN_HEIGHT;
}
