/* -f svg: a timeline of a result that fits a screen, and else a chart. Both are drawn at the end.
 *
 * Every row goes into the overview that a chart is drawn from, in the order of the result, so
 * threads change nothing. A row is encoded as its entry, which follows the byte WITH_BAR and a bar
 * as long as the result may still be short, and else the byte ENTRY_ALONE. */
#include "output/svg_bar.h"
#include "output/svg_entry.h"
#include "picture/bars.h"
#include "picture/lanes.h"
#include "picture/timeline.h"

#include <errno.h>
#include <stdlib.h>

enum { ENTRY_ALONE, WITH_BAR };

struct svg {
    atomic_bool charted; /* there will be no timeline */
    struct subject subject;
    struct picture picture;
    struct overview overview;
};

static void begin(struct document *document, struct buffer *out)
{
    struct svg *svg = document->state = calloc(1, sizeof *svg);
    out->failed |= !svg || (!utf8_has_tables() && errno == ENOMEM);
    if (svg) {
        svg_entry_describe(document, &svg->subject);
        overview_init(&svg->overview, &svg->subject);
        svg->charted = svg->subject.form != CHART_LANES;
    }
}

static void encode(struct encoder *encoder, const struct result_row *row, struct buffer *out)
{
    const struct svg *svg = encoder->document.state;
    bool charted = svg->charted;
    buffer_append_char(out, charted ? ENTRY_ALONE : WITH_BAR);
    if (!charted)
        svg_bar_encode(encoder, row, out);
    svg_entry_encode(&encoder->document, &svg->subject, row, out);
}

static void take_bar(struct svg *svg, struct text *encoded)
{
    struct placed_bar bar;
    if (svg->picture.window_count < PICTURE_WINDOW_LIMIT) {
        memcpy(&bar, encoded->ptr, sizeof bar);
        svg_bar_place(&svg->picture, &bar);
    } else {
        svg->charted = true;
    }
    drop_bytes(encoded, sizeof bar);
}

static bool assemble(struct document *document, struct text *encoded, struct buffer *out)
{
    (void)out;
    struct svg *svg = document->state;
    bool with_bar = *encoded->ptr == WITH_BAR;
    drop_bytes(encoded, 1);
    if (with_bar)
        take_bar(svg, encoded);
    svg_entry_add(&svg->overview, encoded);
    return true;
}

static void end(struct document *document, struct buffer *out)
{
    struct svg *svg = document->state;
    if ((!svg->charted || svg->overview.rows == 0) &&
        timeline_draw(&svg->picture, &svg->subject.dial, out))
        return;
    overview_finish(&svg->overview);
    if (svg->subject.form == CHART_BARS)
        bars_draw(&svg->overview, out);
    else
        lanes_draw(&svg->overview, out);
}

const struct format svg_format = {.name = "svg",
                                  .suffixes = {".svg"},
                                  .begin = begin,
                                  .encode = encode,
                                  .assemble = assemble,
                                  .end = end};
