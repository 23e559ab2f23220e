/* A section for each series, and in it a lane for each fact:
 *
 *   count, from 0 to 2 in each lane
 *   room      0     2     4     6     8    max
 *   A      2        ._____.
 *          0  ._____|     |_____.  .__.    1.3
 *
 * The lanes of a section mostly share a scale; the rest has its own. The fewer lanes there are, the
 * higher each is, and a high one has the scale at its side. */
#include "picture/lanes.h"

#include "picture/captions.h"
#include "picture/glyphs.h"
#include "picture/hues.h"

enum {
    LANES_HEIGHT = 700, /* of all sections, where the next limits allow */
    SECTION_HEAD = 50,
    LEAST_HEIGHT = 20,
    MOST_CHANCE_HEIGHT = 56,
    MOST_HEIGHT = 220,
    REST_HEIGHT = 64,
    SCALED_HEIGHT = 34, /* from which a lane has its scale */
    STEP_HEIGHT = 20,   /* the least between two lines of a scale */
    MOST_STEPS = 6,
    FLAT_RATIO = 20,
};

struct section {
    size_t series;
    bool over_length; /* the expected length, in front of the length */
    int lane_height;
    bool own_scales; /* one scale would flatten most lanes */
    struct gauge gauge;
};

struct chart {
    const struct overview *overview;
    struct drawing drawing;
    struct captions captions;
    struct section sections[SERIES_LIMIT];
    size_t section_count;
    bool dense;     /* some lane is, other than the rest; then all are drawn so */
    unsigned kinds; /* by which rows are coloured, or 0 */
};

static bool is_chance(const struct chart *chart, const struct section *section)
{
    return chart->overview->subject.series[section->series].kind == SERIES_CHANCE;
}

static void survey_lanes(struct chart *chart)
{
    const struct overview *overview = chart->overview;
    for (size_t i = 0; i < overview->lane_count; i++) {
        const struct track *track = overview->lanes[i]->tracks;
        chart->dense |= track->dense;
        for (size_t row = 0; !track->dense && row < track->rows; row++)
            chart->kinds |= hue_bit(track->marks[row].kind);
    }
    if (chart->dense || chart->kinds == hue_bit(BAR_MERGED))
        chart->kinds = 0;
}

/* Where all is certain, p and the expected length say nothing new. */
static void choose_sections(struct chart *chart)
{
    const struct overview *overview = chart->overview;
    for (size_t i = 0; i < overview->subject.series_count; i++) {
        enum series_kind kind = overview->subject.series[i].kind;
        if (i > 0 && !overview->uncertain && (kind == SERIES_CHANCE || kind == SERIES_EXPECTED))
            continue;
        bool over_length = kind == SERIES_EXPECTED && !chart->dense;
        chart->section_count -= over_length;
        chart->sections[chart->section_count++] =
            (struct section){.series = i, .over_length = over_length, .gauge = {1, 0, 1}};
    }
}

static bool has_scale(const struct chart *chart, int lane_height)
{
    const struct overview *overview = chart->overview;
    return lane_height >= SCALED_HEIGHT &&
           (overview->subject.form != CHART_LANES || overview->uncertain);
}

/* The track that sets a lane's scale. */
static const struct track *tallest_of(const struct section *section, const struct lane *lane)
{
    return &lane->tracks[section->series - section->over_length];
}

static struct gauge gauge_of(const struct section *section, const struct lane *lane)
{
    const struct track *track = tallest_of(section, lane);
    return section->own_scales ? gauge_fit(track->low, track->high, MOST_STEPS) : section->gauge;
}

static void size_section(const struct chart *chart, struct section *section)
{
    const struct overview *overview = chart->overview;
    uint64_t room = LANES_HEIGHT / chart->section_count - SECTION_HEAD;
    uint64_t height = overview_has_rest(overview) ? LEAST_HEIGHT : room / overview->lane_count;
    uint64_t most = overview->lane_count > 1 ? MOST_HEIGHT * 2 / 3 : MOST_HEIGHT;
    if (is_chance(chart, section))
        most = overview->uncertain ? MOST_CHANCE_HEIGHT : SCALED_HEIGHT;
    section->lane_height = (int)larger(LEAST_HEIGHT, smaller(height, most));
    if (is_chance(chart, section))
        return;
    double low = 0;
    double high = 0;
    for (size_t i = 0; i < overview->lane_count; i++) {
        const struct track *track = tallest_of(section, overview->lanes[i]);
        low = track->low < low ? track->low : low;
        high = track->high > high ? track->high : high;
    }
    section->gauge = gauge_fit(low, high, MOST_STEPS);
    size_t flat = 0;
    for (size_t i = 0; i < overview->lane_count; i++) {
        const struct track *track = tallest_of(section, overview->lanes[i]);
        flat += (track->high - track->low) * FLAT_RATIO < high - low;
    }
    section->own_scales = 2 * flat > overview->lane_count && has_scale(chart, section->lane_height);
}

static struct numeral_text spell_step(const struct gauge *gauge, int step)
{
    return spell_value(step * gauge->step, BRIEF_DIGITS);
}

static int widen(int width, const char *text)
{
    int wanted = (int)strlen(text) * SMALL_LETTER_WIDTH;
    return wanted > width ? wanted : width;
}

static int widen_for_scale(int width, struct gauge gauge)
{
    for (int step = gauge.low; step <= gauge.high; step++)
        width = widen(width, spell_step(&gauge, step).text);
    return width;
}

static const char *figure_name(const struct chart *chart)
{
    enum chart_form form = chart->overview->subject.form;
    return form == CHART_LANES ? "rows" : form == CHART_STEPS ? "peak" : "sum";
}

/* What stands to the right of a lane. The peak of the rest is not known. */
static struct numeral_text figure_of(const struct chart *chart, const struct lane *lane,
                                     size_t series)
{
    const struct track *track = &lane->tracks[series];
    switch (chart->overview->subject.form) {
    case CHART_LANES:
        return spell_value((double)track->rows, BRIEF_DIGITS);
    case CHART_STEPS:
        if (lane == &chart->overview->rest)
            return (struct numeral_text){""};
        if (chart->overview->subject.series[series].kind == SERIES_CHANCE)
            return spell_chance(track->high, BRIEF_DIGITS);
        return spell_value(track->high >= -track->low ? track->high : track->low, BRIEF_DIGITS);
    default:
        return spell_value(track->sum, BRIEF_DIGITS);
    }
}

/* To add up the p beside a count would mean nothing. */
static bool shows_rest(const struct chart *chart, const struct section *section)
{
    return overview_has_rest(chart->overview) &&
           (section->series == 0 || !is_chance(chart, section));
}

/* The scale of the rest is known only with the axis, whose ticks do not depend on the widths. */
static void lay_out(struct chart *chart)
{
    const struct overview *overview = chart->overview;
    int scales = 0;
    int figures = widen(0, figure_name(chart));
    drawing_lay_out(&chart->drawing, 0, 0);
    for (size_t i = 0; i < chart->section_count; i++) {
        struct section *section = &chart->sections[i];
        size_section(chart, section);
        for (size_t lane = 0; lane < overview->lane_count; lane++) {
            if (has_scale(chart, section->lane_height))
                scales = widen_for_scale(scales, gauge_of(section, overview->lanes[lane]));
            figures = widen(figures, figure_of(chart, overview->lanes[lane], section->series).text);
        }
        if (shows_rest(chart, section)) {
            struct raster raster;
            raster_make(&raster, &chart->drawing, &overview->rest.tracks[section->series]);
            struct gauge gauge = raster_fit_sums(&raster, MOST_STEPS);
            scales = overview->subject.instants ? scales : widen_for_scale(scales, gauge);
            figures = widen(figures, figure_of(chart, &overview->rest, section->series).text);
        }
    }
    enum { TICK_REACH = 24 }; /* of the first tick's label, beyond the margin */
    scales = scales > TICK_REACH ? scales : TICK_REACH;
    drawing_lay_out(&chart->drawing, chart->captions.width + scales + SPACE, figures + MARGIN);
}

/* How many steps lie between two labels, where 0 and both ends have one. */
static int stride_of(const struct band *band)
{
    int steps = band->gauge.high - band->gauge.low;
    int stride = 1;
    while (stride < steps && (band->gauge.low % stride != 0 || band->gauge.high % stride != 0 ||
                              band->height * stride < steps * STEP_HEIGHT))
        stride++;
    return stride;
}

static void draw_scale(struct drawing *drawing, const struct band *band)
{
    const struct gauge *gauge = &band->gauge;
    for (int step = gauge->low; step <= gauge->high; step += stride_of(band)) {
        int y = band_y(band, step * gauge->step);
        canvas_rectangle(&drawing->backdrop, (struct box){drawing->plot_x, y, PLOT_WIDTH, 1},
                         "grid");
        canvas_text(&drawing->canvas, drawing->plot_x - SPACE, y, "note small end",
                    text_of(spell_step(gauge, step).text));
    }
}

/* Begins the lane's tip, draws all but its rows, and moves on. */
static struct band begin_lane(struct chart *chart, const struct section *section,
                              const struct lane *lane, int height, struct gauge gauge)
{
    struct drawing *drawing = &chart->drawing;
    struct buffer *tip = drawing_new_words(drawing);
    captions_append_facts(&chart->captions, lane, tip);
    buffer_printf(tip, "%s %s from ", spell_value((double)lane->tracks->rows, BRIEF_DIGITS).text,
                  lane->tracks->rows == 1 ? "row" : "rows");
    dial_append_time(&drawing->dial, lane->range.first, tip);
    buffer_append(tip, TEXT(" to "));
    dial_append_time(&drawing->dial, lane->range.last, tip);
    canvas_begin_tip(&drawing->canvas, buffer_text(tip));

    int gap = height < SCALED_HEIGHT ? SPACE / 2 : height <= REST_HEIGHT ? 2 * SPACE : 3 * SPACE;
    struct band band = {drawing->y + gap / 2, height - gap, gauge};
    int middle = band.top + band.height / 2;
    captions_put_label(&chart->captions, lane, middle);
    canvas_text(&drawing->canvas, drawing->width - MARGIN, middle, "note end",
                text_of(figure_of(chart, lane, section->series).text));
    canvas_rectangle(&drawing->canvas,
                     (struct box){drawing->plot_x, band.top, PLOT_WIDTH, band.height}, "band");
    canvas_rectangle(&drawing->canvas,
                     (struct box){drawing->plot_x, band_y(&band, 0), PLOT_WIDTH, 1}, "rule");
    drawing->y += height;
    return band;
}

static void draw_marks(const struct chart *chart, const struct section *section,
                       struct marking marking)
{
    if (marking.subject->form == CHART_LANES) {
        glyphs_draw_rows(&marking, chart->kinds != 0);
    } else if (marking.subject->form == CHART_STEPS) {
        glyphs_draw_steps(&marking);
    } else {
        struct marking length = marking;
        length.series = 0;
        if (section->over_length)
            glyphs_draw_buckets(&length, "pale");
        glyphs_draw_buckets(&marking, "ink");
    }
}

static void draw_lane(struct chart *chart, const struct section *section, const struct lane *lane)
{
    const struct subject *subject = &chart->overview->subject;
    struct drawing *drawing = &chart->drawing;
    struct band band =
        begin_lane(chart, section, lane, section->lane_height, gauge_of(section, lane));
    if (has_scale(chart, section->lane_height))
        draw_scale(drawing, &band);
    if (chart->dense) {
        struct raster raster;
        raster_make(&raster, drawing, &lane->tracks[section->series]);
        if (subject->instants)
            raster_draw_crowds(&raster, &band, "ink");
        else
            raster_draw_means(&raster, &band);
    } else {
        draw_marks(chart, section,
                   (struct marking){drawing, subject, &band, lane, section->series});
    }
    canvas_end_tip(&drawing->canvas);
}

static void draw_rest(struct chart *chart, const struct section *section)
{
    const struct lane *rest = &chart->overview->rest;
    struct raster raster;
    raster_make(&raster, &chart->drawing, &rest->tracks[section->series]);
    chart->drawing.y += SPACE;
    if (chart->overview->subject.instants) {
        struct band band = begin_lane(chart, section, rest, REST_HEIGHT, section->gauge);
        raster_draw_crowds(&raster, &band, "rest");
    } else {
        int height = chart->overview->mostly_folded ? MOST_HEIGHT : REST_HEIGHT;
        struct band band =
            begin_lane(chart, section, rest, height, raster_fit_sums(&raster, MOST_STEPS));
        draw_scale(&chart->drawing, &band);
        raster_draw_sums(&raster, &band);
    }
    canvas_end_tip(&chart->drawing.canvas);
}

static void draw_section_title(struct chart *chart, const struct section *section)
{
    struct drawing *drawing = &chart->drawing;
    struct buffer *words = drawing_new_words(drawing);
    captions_append_series(&chart->captions, section->series, words);
    if (section->own_scales)
        buffer_append(words, TEXT(", each lane on its own scale"));
    else if (!has_scale(chart, section->lane_height))
        buffer_printf(words, ", from %s to %s in each lane",
                      spell_step(&section->gauge, section->gauge.low).text,
                      spell_step(&section->gauge, section->gauge.high).text);
    canvas_fit_text(&drawing->canvas, MARGIN, drawing->y + LINE_HEIGHT / 2 + 2, "bold",
                    buffer_text(words), drawing->width - 2 * MARGIN, ELIDE_MIDDLE);
    drawing->y += LINE_HEIGHT;
}

static void draw_section(struct chart *chart, const struct section *section)
{
    const struct overview *overview = chart->overview;
    struct drawing *drawing = &chart->drawing;
    if (overview->subject.form != CHART_LANES)
        draw_section_title(chart, section);
    drawing_add_axis(drawing, "", "");
    int top = drawing->y - SPACE;
    int y = top - LINE_HEIGHT / 2 - 2;
    captions_put_column_names(&chart->captions, y);
    canvas_text(&drawing->canvas, drawing->width - MARGIN, y, "note end",
                text_of(figure_name(chart)));
    for (size_t i = 0; i < overview->lane_count; i++)
        draw_lane(chart, section, overview->lanes[i]);
    if (shows_rest(chart, section))
        draw_rest(chart, section);
    drawing_add_grid(drawing, top, drawing->y + SPACE);
    drawing_add_rule(drawing, "rule");
}

static void put_keys_of_rows(struct chart *chart)
{
    const struct subject *subject = &chart->overview->subject;
    struct captions *captions = &chart->captions;
    struct drawing *drawing = &chart->drawing;
    if (chart->kinds)
        captions->legend_x =
            hues_draw_legend(&drawing->canvas, chart->kinds, MARGIN, drawing->y + LINE_HEIGHT / 2);
    bool uncertain = chart->overview->uncertain;
    if (subject->has_chances)
        captions_put_key(captions, NULL, uncertain ? "Height is p, from 0 to 1." : "Every p is 1.");
    if (chart->dense && subject->instants) {
        captions_put_key(captions, "ink", "where a lane has most instants");
        captions_put_key(captions, "pale", "fewer");
    } else if (chart->dense) {
        captions_put_key(captions, "ink",
                         uncertain ? "mean p over a pixel's time"
                                   : "share of a pixel's time with rows");
        if (uncertain)
            captions_put_key(captions, "pale", "highest p within it");
    }
    if (overview_has_rest(chart->overview) && !subject->instants)
        captions_put_key(captions, "rest",
                         uncertain ? "expected number of other rows that hold"
                                   : "number of other rows that hold");
}

static void put_keys_of_figures(struct chart *chart)
{
    if (chart->sections[0].over_length) {
        captions_put_key(&chart->captions, "ink", "expected length");
        captions_put_key(&chart->captions, "pale", "length");
    } else if (chart->dense) {
        captions_put_key(&chart->captions, "ink", "mean over a pixel's time");
        captions_put_key(&chart->captions, "pale", "peak within it");
    }
    if (overview_has_rest(chart->overview))
        captions_put_key(&chart->captions, "rest", "sum of the others, on its own scale");
}

void lanes_draw(const struct overview *overview, struct buffer *out)
{
    struct chart chart = {.overview = overview,
                          .drawing = {.dial = overview->subject.dial, .extent = overview->extent}};
    captions_init(&chart.captions, overview, &chart.drawing);
    survey_lanes(&chart);
    choose_sections(&chart);
    lay_out(&chart);
    captions_add_heading(&chart.captions);
    for (size_t i = 0; i < chart.section_count; i++)
        draw_section(&chart, &chart.sections[i]);
    if (overview->subject.form == CHART_LANES)
        put_keys_of_rows(&chart);
    else
        put_keys_of_figures(&chart);
    captions_add_notes(&chart.captions);
    drawing_finish(&chart.drawing, CANVAS_CHART, out);
}
