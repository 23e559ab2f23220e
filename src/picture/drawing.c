/* From left to right: facts, the plot, p. The axis spans the finite times that are shown, and
 * leaves a stretch of the plot free at each end that some bar runs off. */
#include "picture/drawing.h"

#include <stdlib.h>

enum {
    OPEN_LENGTH = 44, /* that stretch */
    CHANCE_WIDTH = 62,
    TITLE_WIDTH = 36,
    NUDGE_LIMIT = 20, /* less than the gap between two labels */
};

#define YEAR_9999 decimal_make(253370764800, 0)

/* Databases write 9999-12-31 for "no end". Drawn to scale, it would leave no room for the rest. */
bool drawing_is_off_scale(const struct drawing *drawing, decimal time)
{
    bool dated = drawing->times != TIME_NUMBER && drawing->times != TIME_CLOCK;
    return time == DECIMAL_MINUS_INFINITY || time == DECIMAL_INFINITY ||
           (dated && time >= YEAR_9999);
}

static void include_time(struct drawing *drawing, decimal time)
{
    if (!drawing_is_off_scale(drawing, time)) {
        drawing->axis.first = decimal_min(drawing->axis.first, time);
        drawing->axis.last = decimal_max(drawing->axis.last, time);
    } else if (time < 0) {
        drawing->open_start = true;
    } else {
        drawing->open_end = true;
    }
}

static void lay_out_axis(struct drawing *drawing)
{
    const struct picture *picture = drawing->picture;
    struct axis *axis = &drawing->axis;
    axis->first = DECIMAL_INFINITY;
    axis->last = DECIMAL_MINUS_INFINITY;
    for (size_t i = 0; i < picture->panel_count + picture->window_count; i++) {
        const struct bar *bar = i < picture->panel_count
                                    ? &picture->panels[i].row
                                    : &picture->windows[i - picture->panel_count];
        if (bar->kind) {
            include_time(drawing, bar->ts);
            include_time(drawing, bar->te);
        }
    }
    int before = drawing->open_start ? OPEN_LENGTH : 0;
    int length = PLOT_WIDTH - before - (drawing->open_end ? OPEN_LENGTH : 0);
    drawing->axis_x = drawing->plot_x + before;
    if (axis->first <= axis->last)
        axis_init(axis, axis->first, axis->last, drawing->times, length, SMALL_LETTER_WIDTH);
}

/* Widens the column of facts for a label, as far as the limit allows. */
static int widen(int width, const struct label *label, int indent)
{
    int wanted = label->len ? indent + canvas_text_width(label_text(label)) : 0;
    if (wanted > FACTS_LIMIT)
        wanted = indent ? FACTS_LIMIT : 0; /* a long heading gets a line of its own instead */
    return wanted > width ? wanted : width;
}

void drawing_lay_out(struct drawing *drawing)
{
    const struct picture *picture = drawing->picture;
    int facts = 0;
    for (size_t i = 0; i < picture->panel_count; i++)
        facts = widen(facts, &picture->panels[i].row.facts, 0);
    for (size_t i = 0; i < picture->window_count; i++)
        facts = widen(facts, &picture->windows[i].facts, INDENT);
    drawing->plot_x = MARGIN + facts + MARGIN;
    drawing->chance_x = drawing->plot_x + PLOT_WIDTH + MARGIN;
    drawing->width = drawing->chance_x + (picture->has_chances ? CHANCE_WIDTH : 0) + MARGIN;
    drawing->y = MARGIN / 2;
    lay_out_axis(drawing);
}

int drawing_x_of(const struct drawing *drawing, decimal time)
{
    if (drawing_is_off_scale(drawing, time))
        return drawing->plot_x + (time < 0 ? 0 : PLOT_WIDTH);
    return drawing->axis_x + axis_position(&drawing->axis, time);
}

/* Centres a note on a tick. It moves a little to keep clear of the picture's edges and of the signs
 * at the ends of the axis, and is left out if that is not enough. Returns its left edge. */
static int draw_tick_note(const struct drawing *drawing, int tick_x, int y, const char *note)
{
    int reach = (int)strlen(note) * SMALL_LETTER_WIDTH / 2 + 2;
    int least = reach + (drawing->open_start ? drawing->plot_x + SPACE : 0);
    int most = drawing->open_end               ? drawing->plot_x + PLOT_WIDTH - SPACE
               : drawing->picture->has_chances ? drawing->chance_x + SPACE
                                               : drawing->width;
    int x = tick_x < least ? least : tick_x > most - reach ? most - reach : tick_x;
    if (abs(x - tick_x) <= NUDGE_LIMIT)
        canvas_text(drawing->canvas, x, y, "note middle", text_of(note));
    return x - reach;
}

void drawing_add_axis(struct drawing *drawing)
{
    struct buffer *canvas = drawing->canvas;
    const struct axis *axis = &drawing->axis;
    int date_height = axis->ticks[0].date[0] ? LINE_HEIGHT - SPACE : 0;
    int height = date_height + LINE_HEIGHT + SPACE;
    int rule = drawing->y + height;
    int y = rule - LINE_HEIGHT / 2 - 2;
    canvas_rectangle(canvas, (struct box){2, drawing->y, drawing->width - 4, height}, "paper");
    int left = drawing->open_start ? drawing->plot_x - MARGIN : drawing->width;
    for (size_t i = 0; i < axis->tick_count; i++) {
        int x = drawing->axis_x + axis->ticks[i].position;
        (void)draw_tick_note(drawing, x, y - date_height, axis->ticks[i].date);
        int edge = draw_tick_note(drawing, x, y, axis->ticks[i].label);
        left = edge < left ? edge : left;
        canvas_rectangle(canvas, (struct box){x, rule - 4, 1, 4}, "rule");
    }
    if (left >= MARGIN + TITLE_WIDTH)
        canvas_text(canvas, MARGIN, y, "note", TEXT("time"));
    if (drawing->open_start)
        canvas_text(canvas, drawing->plot_x + SPACE, y, "dim end", TEXT("-\u221e"));
    if (drawing->open_end)
        canvas_text(canvas, drawing->plot_x + PLOT_WIDTH, y, "dim middle", TEXT("\u221e"));
    if (drawing->picture->has_chances)
        canvas_text(canvas, drawing->chance_x + 2 * SPACE, y, "note", TEXT("p"));
    canvas_rectangle(canvas, (struct box){MARGIN, rule, drawing->width - 2 * MARGIN, 1}, "rule");
    drawing->axis_y = rule;
    drawing->y = rule + SPACE;
}
