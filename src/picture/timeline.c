/* A timeline in the manner of the paper's window figures, with one line for each bar:
 *
 *              2     3     4     5     6     7     8     p
 *   Ann, ZAK   [a1.................................]
 *              [a1.........]                             0.7
 *     hotel1               [a1 & b3....]                 0.49
 *
 * Facts stand on the left and p on the right. A lineage stands in its bar if it fits, else beside
 * it. A long picture repeats the axis. The lines are drawn first, since they set the height. */
#include "picture/timeline.h"

#include "picture/drawing.h"

#include <inttypes.h>
#include <stdio.h>

enum {
    CHANCE_SHOWN_DIGITS = 3,
    BAR_HEIGHT = 16,
    AXIS_EVERY = 700,  /* pixels; half as many again within one panel */
    MANY_WINDOWS = 20, /* with more, the legend is at the top too */
    SHADE_LEAST = 6,   /* per cent; text is legible on this and on the next */
    SHADE_MOST = 72,
    SHADE_WITHOUT_CHANCE = 40,
};

static const struct bar_style {
    char letter;
    const char *name, *style;
} kinds[] = {
    {BAR_ROW, "input row", "row"},       {'U', "unmatched", "unmatched"},
    {'O', "overlapping", "overlapping"}, {'N', "negating", "negating"},
    {BAR_MATCHED, "matched", "other"},   {BAR_MERGED, "result", "other"},
};

static const struct bar_style *kind_of(const struct bar *bar)
{
    size_t i = 0;
    while (i + 1 < COUNT_OF(kinds) && kinds[i].letter != bar->kind)
        i++;
    return &kinds[i];
}

static struct box box_of(const struct drawing *drawing, const struct bar *bar)
{
    int x = drawing_x_of(drawing, bar->ts);
    int width = drawing_x_of(drawing, bar->te) - x;
    return (struct box){x, drawing->y + (LINE_HEIGHT - BAR_HEIGHT) / 2, width > 1 ? width : 1,
                        BAR_HEIGHT};
}

static void draw_lineage(const struct drawing *drawing, const struct bar *bar, struct box box)
{
    struct buffer *canvas = drawing->canvas;
    struct text text = label_text(&bar->lineage);
    int y = drawing->y + LINE_HEIGHT / 2;
    int wanted = canvas_text_width(text);
    int lead = drawing_is_off_scale(drawing, bar->ts) ? 2 * SPACE : SPACE;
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

static bool has_chance(const struct drawing *drawing, const struct bar *bar)
{
    return drawing->picture->has_chances && bar->kind != BAR_ROW;
}

static struct text chance_text(char *room, const struct bar *bar, int digits)
{
    return (struct text){room, (size_t)(put_chance(room, bar->chance, digits) - room)};
}

/* The bar in full, with what the picture rounds or cuts. */
static struct text tip_of(struct drawing *drawing, const struct bar *bar)
{
    char room[TIME_TEXT_MAX + CHANCE_TEXT_MAX + PADDING];
    struct buffer *tip = &drawing->tip;
    buffer_clear(tip);
    char *end = put_time(room, bar->ts, drawing->times);
    buffer_printf(tip, "%s [%.*s, ", kind_of(bar)->name, (int)(end - room), room);
    end = bar->te == DECIMAL_INFINITY ? stpcpy(room, "infinity")
                                      : put_time(room, bar->te, drawing->times);
    buffer_printf(tip, "%.*s)", (int)(end - room), room);
    if (bar->facts.len > 0)
        buffer_printf(tip, "\n%.*s", TEXT_ARGS(label_text(&bar->facts)));
    if (bar->lineage.len > 0)
        buffer_printf(tip, "\n%.*s", TEXT_ARGS(label_text(&bar->lineage)));
    if (has_chance(drawing, bar)) {
        struct text chance = chance_text(room, bar, CHANCE_DIGITS);
        buffer_printf(tip, "\np = %.*s", TEXT_ARGS(chance));
    }
    return buffer_text(tip);
}

static int shade_of(double p)
{
    return SHADE_LEAST + (int)(p * (SHADE_MOST - SHADE_LEAST) + 0.5);
}

static void draw_bar(struct drawing *drawing, const struct bar *bar)
{
    struct buffer *canvas = drawing->canvas;
    struct box box = box_of(drawing, bar);
    int shade = bar->kind == BAR_ROW       ? 100
                : has_chance(drawing, bar) ? shade_of(bar->chance.p)
                                           : SHADE_WITHOUT_CHANCE;
    canvas_begin_tip(canvas, tip_of(drawing, bar));
    canvas_bar(canvas, box, kind_of(bar)->style, shade, bar->ts == DECIMAL_MINUS_INFINITY,
               drawing_is_off_scale(drawing, bar->te));
    draw_lineage(drawing, bar, box);
    int y = drawing->y + LINE_HEIGHT / 2;
    if (bar->kind != BAR_ROW)
        canvas_fit_text(canvas, MARGIN + INDENT, y, "dim", label_text(&bar->facts),
                        FACTS_LIMIT - INDENT, ELIDE_MIDDLE);
    char room[CHANCE_TEXT_MAX + PADDING];
    if (has_chance(drawing, bar))
        canvas_text(canvas, drawing->chance_x, y, "", chance_text(room, bar, CHANCE_SHOWN_DIGITS));
    canvas_end_tip(canvas);
    drawing->y += LINE_HEIGHT;
}

static void draw_heading(struct drawing *drawing, struct text facts)
{
    struct buffer *canvas = drawing->canvas;
    canvas_fit_text(canvas, MARGIN, drawing->y + LINE_HEIGHT / 2, "bold", facts,
                    drawing->width - 2 * MARGIN, ELIDE_MIDDLE);
    if (canvas_text_width(facts) > FACTS_LIMIT)
        drawing->y += LINE_HEIGHT;
}

static void draw_rule(struct drawing *drawing, const char *style)
{
    struct box rule = {MARGIN, drawing->y + SPACE - 1, drawing->width - 2 * MARGIN, 1};
    canvas_rectangle(drawing->canvas, rule, style);
    drawing->y += 2 * SPACE - 1;
}

static void draw_panel(struct drawing *drawing, const struct panel *panel)
{
    if (panel->first > 0)
        draw_rule(drawing, "grid");
    if (panel->first == 0 || drawing->y - drawing->axis_y > AXIS_EVERY)
        drawing_add_axis(drawing);
    draw_heading(drawing, label_text(&panel->row.facts));
    if (panel->row.kind)
        draw_bar(drawing, &panel->row);
    for (size_t i = 0; i < panel->count; i++) {
        if (drawing->y - drawing->axis_y > AXIS_EVERY + AXIS_EVERY / 2)
            drawing_add_axis(drawing);
        draw_bar(drawing, &drawing->picture->windows[panel->first + i]);
    }
}

static bool shows_kind(const struct picture *picture, char letter)
{
    bool shown = picture->panels[0].row.kind == letter;
    for (size_t i = 0; i < picture->window_count; i++)
        shown |= picture->windows[i].kind == letter;
    return shown;
}

static void draw_legend(struct drawing *drawing)
{
    enum { SWATCH = 10, STEPS = 5, ENTRY_WIDTH = 100 };
    struct buffer *canvas = drawing->canvas;
    int y = drawing->y + LINE_HEIGHT / 2;
    struct box swatch = {drawing->plot_x, y - SWATCH / 2 - 1, SWATCH, SWATCH};
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        if (!shows_kind(drawing->picture, kinds[i].letter))
            continue;
        int shade = kinds[i].letter == BAR_ROW ? 100 : SHADE_MOST;
        canvas_bar(canvas, swatch, kinds[i].style, shade, false, false);
        canvas_text(canvas, swatch.x + SWATCH + SPACE, y, "note", text_of(kinds[i].name));
        swatch.x += ENTRY_WIDTH;
    }
    if (drawing->times == TIME_ZONED)
        canvas_text(canvas, swatch.x, y, "note", TEXT("Times are UTC."));
    if (drawing->picture->has_chances) {
        swatch.x = drawing->plot_x + PLOT_WIDTH - STEPS * SWATCH;
        canvas_text(canvas, swatch.x - SPACE, y, "note end", TEXT("p = 0"));
        for (int step = 0; step < STEPS; step++, swatch.x += SWATCH)
            canvas_bar(canvas, swatch, "plain", shade_of(step / (STEPS - 1.0)), false, false);
        canvas_text(canvas, swatch.x + SPACE, y, "note", TEXT("1"));
    }
    drawing->y += LINE_HEIGHT;
}

/* Says that there is nothing to show, or more than is shown. */
static void draw_count(struct drawing *drawing)
{
    const struct picture *picture = drawing->picture;
    char words[128] = "The result has no windows.";
    if (picture->left_out > 0)
        (void)snprintf(words, sizeof words,
                       "The first %zu of %" PRIu64 " windows; %" PRIu64 " more %s not shown.",
                       picture->window_count, picture->window_count + picture->left_out,
                       picture->left_out, picture->left_out == 1 ? "is" : "are");
    canvas_text(drawing->canvas, MARGIN, drawing->y + LINE_HEIGHT / 2, "dim", text_of(words));
    drawing->y += LINE_HEIGHT;
}

/* Returns the stretch of y that the grid should cover, as a box. */
static struct box draw_lines(struct drawing *drawing)
{
    const struct picture *picture = drawing->picture;
    if (picture->window_count == 0 || picture->left_out > 0)
        draw_count(drawing);
    if (picture->window_count > MANY_WINDOWS)
        draw_legend(drawing);
    struct box grid = {.y = drawing->y, .width = 1};
    for (size_t i = 0; i < picture->panel_count; i++)
        draw_panel(drawing, &picture->panels[i]);
    grid.height = drawing->y + SPACE - grid.y;
    if (picture->window_count > 0) {
        draw_rule(drawing, "rule");
        draw_legend(drawing);
    }
    return grid;
}

void timeline_draw(const struct picture *picture, enum time_kind times, struct buffer *out)
{
    struct buffer lines = {0};
    struct drawing drawing = {.picture = picture, .times = times, .canvas = &lines};
    drawing_lay_out(&drawing);
    struct box grid = draw_lines(&drawing);

    canvas_begin(out, drawing.width, drawing.y + MARGIN / 2);
    for (size_t i = 0; i < drawing.axis.tick_count; i++) {
        grid.x = drawing.axis_x + drawing.axis.ticks[i].position;
        canvas_rectangle(out, grid, "grid");
    }
    buffer_append(out, buffer_text(&lines));
    canvas_end(out);
    out->failed |= lines.failed || drawing.tip.failed;
    buffer_free(&lines);
    buffer_free(&drawing.tip);
}
