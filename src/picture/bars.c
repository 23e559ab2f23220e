/* A line for each group, the largest first, and side by side a plot for each total:
 *
 *          length (hours)           total_count
 *   room   0    5    10             0    10   20
 *   A      ######....  7.2 of 10    ########  16
 *
 * The expected length stands in front of the length. The rest has its figures but no bars, which
 * would dwarf the others. */
#include "picture/bars.h"

#include "picture/captions.h"
#include "picture/gauge.h"

enum { BAR_PITCH = 22, BAR_HEIGHT = 16, LEAST_LENGTH = 160, FIGURE_DIGITS = 6, MOST_STEPS = 6 };

struct bar_plot {
    size_t series;
    bool with_expected; /* the next series */
    struct gauge gauge;
    int x, length, figures_width;
};

static double total_of(const struct lane *lane, size_t series)
{
    return lane->tracks[series].sum;
}

static const struct lane *lane_at(const struct overview *overview, size_t line)
{
    return line < overview->lane_count ? overview->lanes[line] : &overview->rest;
}

static size_t count_lines(const struct overview *overview)
{
    return overview->lane_count + overview_has_rest(overview);
}

/* Lasts until the next words. */
static struct text figures_of(struct drawing *drawing, const struct bar_plot *plot,
                              const struct lane *lane)
{
    struct buffer *words = drawing_new_words(drawing);
    if (plot->with_expected)
        buffer_printf(words, "%s of ",
                      spell_value(total_of(lane, plot->series + 1), FIGURE_DIGITS).text);
    buffer_append(words, text_of(spell_value(total_of(lane, plot->series), FIGURE_DIGITS).text));
    return buffer_text(words);
}

static void measure_plot(const struct captions *captions, struct bar_plot *plot)
{
    const struct overview *overview = captions->overview;
    double low = 0;
    double high = 0;
    for (size_t i = 0; i < overview->lane_count; i++) {
        const struct track *track = &overview->lanes[i]->tracks[plot->series];
        low = track->low < low ? track->low : low;
        high = track->high > high ? track->high : high;
        int wanted = canvas_note_width(figures_of(captions->drawing, plot, overview->lanes[i]));
        plot->figures_width = wanted > plot->figures_width ? wanted : plot->figures_width;
    }
    int label = canvas_note_width(text_of(spell_value(high > -low ? high : low, 1).text));
    uint64_t steps = (uint64_t)(plot->length / (label + 2 * MARGIN));
    plot->gauge = gauge_fit(low, high, (int)larger(1, smaller(steps, MOST_STEPS)));
}

/* Returns how many plots there are. */
static size_t lay_out(const struct captions *captions, struct bar_plot *plots)
{
    const struct overview *overview = captions->overview;
    size_t count = 0;
    for (size_t i = 0; i < overview->subject.series_count; i++) {
        enum series_kind kind = overview->subject.series[i].kind;
        if (kind != SERIES_EXPECTED)
            plots[count++] = (struct bar_plot){
                .series = i, .with_expected = kind == SERIES_LENGTH && overview->uncertain};
    }
    int x = MARGIN + captions->width + MARGIN;
    for (size_t i = 0; i < count; i++) {
        plots[i].x = x;
        plots[i].length = (int)larger(PLOT_WIDTH / count, LEAST_LENGTH);
        measure_plot(captions, &plots[i]);
        x += plots[i].length + plots[i].figures_width + 2 * MARGIN;
    }
    captions->drawing->width = x;
    captions->drawing->y = MARGIN / 2;
    return count;
}

static int x_of(const struct bar_plot *plot, double value)
{
    return plot->x + gauge_position(&plot->gauge, value, plot->length);
}

/* Takes the two lines above `top`. */
static void draw_axis(const struct captions *captions, const struct bar_plot *plot, int top)
{
    struct drawing *drawing = captions->drawing;
    captions_append_series(captions, plot->series, drawing_new_words(drawing));
    canvas_fit_text(&drawing->canvas, plot->x - SPACE / 2, top - 3 * LINE_HEIGHT / 2, "bold",
                    buffer_text(&drawing->words), plot->length + plot->figures_width + MARGIN,
                    ELIDE_MIDDLE);
    int height = (int)captions->overview->lane_count * BAR_PITCH + SPACE;
    for (int step = plot->gauge.low; step <= plot->gauge.high; step++) {
        double value = step * plot->gauge.step;
        canvas_text(&drawing->canvas, x_of(plot, value), top - LINE_HEIGHT / 2, "note middle",
                    text_of(spell_value(value, BRIEF_DIGITS).text));
        canvas_rectangle(&drawing->backdrop, (struct box){x_of(plot, value), top, 1, height},
                         step == 0 ? "rule" : "grid");
    }
}

/* Returns its right end. No value but 0 is too small to show. */
static int draw_bar(struct drawing *drawing, const struct bar_plot *plot, double value,
                    const char *style)
{
    int zero = x_of(plot, 0);
    int width = value < 0 ? zero - x_of(plot, value) : x_of(plot, value) - zero;
    width += width == 0 && value != 0;
    struct box box = {value < 0 ? zero - width : zero, drawing->y + (BAR_PITCH - BAR_HEIGHT) / 2,
                      width, BAR_HEIGHT};
    canvas_rectangle(&drawing->canvas, box, style);
    return box.x + width;
}

static void begin_tip(const struct captions *captions, const struct lane *lane)
{
    struct buffer *tip = drawing_new_words(captions->drawing);
    captions_append_facts(captions, lane, tip);
    for (size_t i = 0; i < captions->overview->subject.series_count; i++) {
        buffer_append(tip, i > 0 ? TEXT("\n") : TEXT(""));
        captions_append_series(captions, i, tip);
        buffer_printf(tip, " = %s", spell_value(total_of(lane, i), FULL_DIGITS).text);
    }
    canvas_begin_tip(&captions->drawing->canvas, buffer_text(tip));
}

static void draw_line(struct captions *captions, const struct bar_plot *plots, size_t count,
                      const struct lane *lane)
{
    struct drawing *drawing = captions->drawing;
    int y = drawing->y + BAR_PITCH / 2;
    begin_tip(captions, lane);
    captions_put_label(captions, lane, y);
    for (const struct bar_plot *plot = plots; plot < plots + count; plot++) {
        int end = plot->x;
        if (lane != &captions->overview->rest) {
            end = draw_bar(drawing, plot, total_of(lane, plot->series),
                           plot->with_expected ? "pale" : "ink");
            if (plot->with_expected)
                (void)draw_bar(drawing, plot, total_of(lane, plot->series + 1), "ink");
        }
        canvas_text(&drawing->canvas, end + SPACE, y, "note", figures_of(drawing, plot, lane));
    }
    canvas_end_tip(&drawing->canvas);
    drawing->y += BAR_PITCH;
}

void bars_draw(const struct overview *overview, struct buffer *out)
{
    struct drawing drawing = {0};
    struct captions captions;
    struct bar_plot plots[SERIES_LIMIT];
    captions_init(&captions, overview, &drawing);
    size_t count = lay_out(&captions, plots);
    captions_add_heading(&captions);
    drawing.y += 2 * LINE_HEIGHT;
    captions_put_column_names(&captions, drawing.y + SPACE - 1 - LINE_HEIGHT / 2);
    for (size_t i = 0; i < count; i++)
        draw_axis(&captions, &plots[i], drawing.y + SPACE - 1);
    drawing_add_rule(&drawing, "rule");
    for (size_t i = 0; i < count_lines(overview); i++)
        draw_line(&captions, plots, count, lane_at(overview, i));
    drawing_add_rule(&drawing, "rule");
    if (overview->uncertain) {
        captions_put_key(&captions, "ink", "expected length");
        captions_put_key(&captions, "pale", "length");
    }
    captions_add_notes(&captions);
    drawing_finish(&drawing, CANVAS_CHART, out);
}
