/* From left to right: labels, the plot, figures such as p. The axis spans the finite times that are
 * shown, and leaves a stretch of the plot free at each end that some bar runs off. */
#include "picture/drawing.h"

#include <stdlib.h>

enum {
    OPEN_LENGTH = 44, /* that stretch */
    TITLE_WIDTH = 36,
    NUDGE_LIMIT = 20, /* less than the gap between two labels */
};

void drawing_lay_out(struct drawing *drawing, int labels_width, int figures_width)
{
    const struct time_extent *extent = &drawing->extent;
    drawing->plot_x = MARGIN + labels_width + MARGIN;
    drawing->figures_x = drawing->plot_x + PLOT_WIDTH + MARGIN;
    drawing->width = drawing->figures_x + figures_width + MARGIN;
    drawing->y = MARGIN / 2;
    int before = extent->open_start ? OPEN_LENGTH : 0;
    int length = PLOT_WIDTH - before - (extent->open_end ? OPEN_LENGTH : 0);
    drawing->axis_x = drawing->plot_x + before;
    drawing->axis.length = length;
    if (extent->range.first <= extent->range.last)
        axis_init(&drawing->axis, extent->range.first, extent->range.last, &drawing->dial, length,
                  SMALL_LETTER_WIDTH);
}

int drawing_x_of(const struct drawing *drawing, decimal time)
{
    if (dial_is_off_scale(&drawing->dial, time))
        return drawing->plot_x + (time < 0 ? 0 : PLOT_WIDTH);
    return drawing->axis_x + axis_position(&drawing->axis, time);
}

struct box drawing_span(const struct drawing *drawing, decimal ts, decimal te)
{
    int x = drawing_x_of(drawing, ts);
    int width = drawing_x_of(drawing, te) - x;
    return (struct box){.x = x, .width = width > 1 ? width : 1};
}

static bool has_figures(const struct drawing *drawing)
{
    return drawing->width > drawing->figures_x + MARGIN;
}

/* Centres a note on a tick. It moves a little to keep clear of the picture's edges and of the signs
 * at the ends of the axis, and is left out if that is not enough. Returns its left edge. */
static int draw_tick_note(struct drawing *drawing, int tick_x, int y, const char *note)
{
    int reach = (int)strlen(note) * SMALL_LETTER_WIDTH / 2 + 2;
    int least = reach + (drawing->extent.open_start ? drawing->plot_x + SPACE : 0);
    int most = drawing->extent.open_end ? drawing->plot_x + PLOT_WIDTH - SPACE
               : has_figures(drawing)   ? drawing->figures_x + SPACE
                                        : drawing->width;
    int x = tick_x < least ? least : tick_x > most - reach ? most - reach : tick_x;
    if (abs(x - tick_x) <= NUDGE_LIMIT)
        canvas_text(&drawing->canvas, x, y, "note middle", text_of(note));
    return x - reach;
}

void drawing_add_axis(struct drawing *drawing, const char *title, const char *figures_title)
{
    struct buffer *canvas = &drawing->canvas;
    const struct axis *axis = &drawing->axis;
    int date_height = axis->ticks[0].date[0] ? LINE_HEIGHT - SPACE : 0;
    int height = date_height + LINE_HEIGHT + SPACE;
    int rule = drawing->y + height;
    int y = rule - LINE_HEIGHT / 2 - 2;
    canvas_rectangle(canvas, (struct box){2, drawing->y, drawing->width - 4, height}, "paper");
    int left = drawing->extent.open_start ? drawing->plot_x - MARGIN : drawing->width;
    for (size_t i = 0; i < axis->tick_count; i++) {
        int x = drawing->axis_x + axis->ticks[i].position;
        (void)draw_tick_note(drawing, x, y - date_height, axis->ticks[i].date);
        int edge = draw_tick_note(drawing, x, y, axis->ticks[i].label);
        left = edge < left ? edge : left;
        canvas_rectangle(canvas, (struct box){x, rule - 4, 1, 4}, "rule");
    }
    if (left >= MARGIN + TITLE_WIDTH)
        canvas_text(canvas, MARGIN, y, "note", text_of(title));
    if (drawing->extent.open_start)
        canvas_text(canvas, drawing->plot_x + SPACE, y, "dim end", TEXT("-\u221e"));
    if (drawing->extent.open_end)
        canvas_text(canvas, drawing->plot_x + PLOT_WIDTH, y, "dim middle", TEXT("\u221e"));
    canvas_text(canvas, drawing->figures_x + 2 * SPACE, y, "note", text_of(figures_title));
    canvas_rectangle(canvas, (struct box){MARGIN, rule, drawing->width - 2 * MARGIN, 1}, "rule");
    drawing->y = rule + SPACE;
}

void drawing_add_rule(struct drawing *drawing, const char *style)
{
    struct box rule = {MARGIN, drawing->y + SPACE - 1, drawing->width - 2 * MARGIN, 1};
    canvas_rectangle(&drawing->canvas, rule, style);
    drawing->y += 2 * SPACE - 1;
}

void drawing_add_grid(struct drawing *drawing, int top, int bottom)
{
    for (size_t i = 0; i < drawing->axis.tick_count; i++) {
        int x = drawing->axis_x + drawing->axis.ticks[i].position;
        canvas_rectangle(&drawing->backdrop, (struct box){x, top, 1, bottom - top}, "grid");
    }
}

void drawing_finish(struct drawing *drawing, enum canvas_use use, struct buffer *out)
{
    canvas_begin(out, drawing->width, drawing->y + MARGIN / 2, use);
    buffer_append(out, buffer_text(&drawing->backdrop));
    buffer_append(out, buffer_text(&drawing->canvas));
    canvas_end(out);
    out->failed |= drawing->backdrop.failed || drawing->canvas.failed || drawing->words.failed;
    buffer_free(&drawing->backdrop);
    buffer_free(&drawing->canvas);
    buffer_free(&drawing->words);
}
