#include "picture/raster.h"

enum {
    LEAST_RISE = 2,
    LONE_WIDTH = 2, /* up to which rows with nothing beside them are drawn at their extremes */
    CROWD_SHADES = 5,
};

static double pixels_per_unit(const struct axis *axis)
{
    fine_count span = decimal_to_fine(axis->last) - decimal_to_fine(axis->first);
    return span > 0 ? axis->length / fine_to_double(span) : 0;
}

/* From the plot's left edge. The bins of a strip may reach a little past the axis. */
static double offset_of(const struct drawing *drawing, fine_count time)
{
    if (time == FINE_OPEN || time == -FINE_OPEN)
        return time < 0 ? 0 : PLOT_WIDTH;
    const struct axis *axis = &drawing->axis;
    fine_count first = decimal_to_fine(axis->first);
    double scale = pixels_per_unit(axis);
    double offset = scale == 0     ? axis->length / 2.0
                    : time > first ? fine_to_double(time - first) * scale
                                   : 0;
    return drawing->axis_x - drawing->plot_x + (offset < axis->length ? offset : axis->length);
}

static void add_to_columns(void *context, fine_count from, fine_count to, struct blend blend)
{
    struct raster *raster = context;
    double left = offset_of(raster->drawing, from);
    double right = offset_of(raster->drawing, to);
    int column = left < PLOT_WIDTH ? (int)left : PLOT_WIDTH - 1;
    if (right <= column + 1) {
        /* The two offsets may be too close to subtract. */
        double share = fine_to_double(to - from) * pixels_per_unit(&raster->drawing->axis);
        blend_add(&raster->columns[column], blend, share > 0 && share < 1 ? share : 1);
        return;
    }
    for (; column < right; column++)
        blend_add(&raster->columns[column], blend,
                  (right < column + 1 ? right : column + 1) - (left > column ? left : column));
}

void raster_make(struct raster *raster, struct drawing *drawing, const struct track *track)
{
    *raster = (struct raster){.drawing = drawing};
    track_replay(track, &drawing->dial, (struct blend_consumer){add_to_columns, raster});
}

static bool has_rows(const struct raster *raster, int column)
{
    return column >= 0 && column < PLOT_WIDTH && raster->columns[column].rows > 0;
}

static bool is_lone(const struct raster *raster, int column)
{
    int width = 1;
    for (int way = -1; way <= 1; way += 2)
        for (int at = column + way; width <= LONE_WIDTH && has_rows(raster, at); at += way)
            width++;
    return width <= LONE_WIDTH;
}

/* Where there are rows, something shows, even if their value is 0. */
static int rise_of(const struct band *band, struct blend blend, double value)
{
    if (blend.rows == 0)
        return 0;
    return value == 0 ? 1 : band_rise(band, value, LEAST_RISE);
}

static void draw_heights(const struct raster *raster, const struct band *band, const int *heights,
                         const char *style, int shade)
{
    struct drawing *drawing = raster->drawing;
    canvas_skyline(&drawing->canvas, drawing->plot_x, band_y(band, 0), heights, PLOT_WIDTH, style,
                   shade);
}

void raster_draw_means(const struct raster *raster, const struct band *band)
{
    int highs[PLOT_WIDTH];
    int lows[PLOT_WIDTH];
    int means[PLOT_WIDTH];
    for (int i = 0; i < PLOT_WIDTH; i++) {
        struct blend blend = raster->columns[i];
        double mean = blend.sum / (blend.rows > 1 ? blend.rows : 1);
        if (blend.rows < 1 && is_lone(raster, i))
            mean = blend.high > -blend.low ? blend.high : blend.low;
        highs[i] = band_rise(band, blend.high, LEAST_RISE);
        lows[i] = band_rise(band, blend.low, LEAST_RISE);
        means[i] = rise_of(band, blend, mean);
    }
    draw_heights(raster, band, highs, "pale", 100);
    draw_heights(raster, band, lows, "pale", 100);
    draw_heights(raster, band, means, "ink", 100);
}

/* Each shade stands for twice as many rows as the one before. */
static int shade_of_crowd(double rows, double most)
{
    int shade = CROWD_SHADES - 1;
    while (shade > 0 && rows * (1 << (CROWD_SHADES - shade)) <= most)
        shade--;
    return shade;
}

void raster_draw_crowds(const struct raster *raster, const struct band *band, const char *style)
{
    enum { PALEST = 32, DARKER = (100 - PALEST) / (CROWD_SHADES - 1) };
    double most = 0;
    for (int i = 0; i < PLOT_WIDTH; i++)
        most = raster->columns[i].rows > most ? raster->columns[i].rows : most;
    for (int shade = 0; shade < CROWD_SHADES && most > 0; shade++) {
        int heights[PLOT_WIDTH] = {0};
        for (int i = 0; i < PLOT_WIDTH; i++) {
            struct blend blend = raster->columns[i];
            if (shade_of_crowd(blend.rows, most) == shade)
                heights[i] = rise_of(band, blend, blend.high);
        }
        draw_heights(raster, band, heights, style, PALEST + shade * DARKER);
    }
}

struct gauge raster_fit_sums(const struct raster *raster, int steps)
{
    double low = 0;
    double high = 0;
    for (int i = 0; i < PLOT_WIDTH; i++) {
        double sum = raster->columns[i].sum;
        low = sum < low ? sum : low;
        high = sum > high ? sum : high;
    }
    return gauge_fit(low, high, steps);
}

void raster_draw_sums(const struct raster *raster, const struct band *band)
{
    int sums[PLOT_WIDTH];
    for (int i = 0; i < PLOT_WIDTH; i++)
        sums[i] = rise_of(band, raster->columns[i], raster->columns[i].sum);
    draw_heights(raster, band, sums, "rest", 100);
}
