/* The picture brings its own background, so it is legible on any page, and turns dark with the
 * viewer's theme. Data is set in a monospaced font: its width is then known without the font. */
#include "picture/canvas.h"

enum {
    LETTER_TENTHS = 73, /* of a pixel: one column of the common monospaced fonts at 12px */
    NOTE_LETTER_WIDTH = 6,
    BASELINE_DROP = 4,
    POINT_LENGTH = 8,
};

/* The hues stay apart for the colour-blind. */
static const char sheet[] =
    "text{font:12px 'DejaVu Sans Mono',Menlo,Consolas,monospace;fill:#1f2328}\n"
    ".note{font:11px 'Helvetica Neue',Arial,sans-serif}\n"
    ".note,.dim{fill:#59636e}.bold{font-weight:bold}\n"
    ".middle{text-anchor:middle}.end{text-anchor:end}\n"
    ".paper{fill:#fff}.frame{stroke:#d1d9e0}.grid{fill:#e8ecf0}.rule{fill:#b7c0ca}\n"
    ".row{fill:#3d4854;stroke:#3d4854}.inverse{fill:#fff}\n"
    ".unmatched{fill:#00a67a;stroke:#00a67a}.overlapping{fill:#2b8ae6;stroke:#2b8ae6}\n"
    ".negating{fill:#f0781e;stroke:#f0781e}.other{fill:#a371e8;stroke:#a371e8}\n"
    ".plain{fill:#7d8894;stroke:#7d8894}\n"
    "@media(prefers-color-scheme:dark){\n"
    "text{fill:#f0f6fc}.note,.dim{fill:#9aa4af}\n"
    ".paper{fill:#0d1117}.frame{stroke:#3d444d}.grid{fill:#20262e}.rule{fill:#4a535e}\n"
    ".row{fill:#c5ced8;stroke:#c5ced8}.inverse{fill:#0d1117}}\n";

static const char chart_sheet[] =
    ".title{font:bold 15px 'Helvetica Neue',Arial,sans-serif}.small{font-size:10px}\n"
    ".ink{fill:#1f6fc5}.pale{fill:#9cc4ee}.line{fill:none;stroke:#1f6fc5;stroke-width:1.5}\n"
    ".mark{fill:#1f6fc5;stroke:#1f6fc5}.rest{fill:#7d8894}.band{fill:#818b98;fill-opacity:.09}\n"
    "@media(prefers-color-scheme:dark){\n"
    ".ink{fill:#58a6ff}.pale{fill:#28558a}.line{stroke:#58a6ff}\n"
    ".mark{fill:#58a6ff;stroke:#58a6ff}}\n";

void canvas_begin(struct buffer *canvas, int width, int height, enum canvas_use use)
{
    bool chart = use == CANVAS_CHART;
    buffer_printf(canvas,
                  "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                  "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\""
                  " viewBox=\"0 0 %d %d\">\n"
                  "<title>%s</title>\n<style>\n%s%s</style>\n"
                  "<rect class=\"paper frame\" x=\".5\" y=\".5\" width=\"%d\" height=\"%d\""
                  " rx=\"6\"/>\n",
                  width, height, width, height,
                  chart ? "A chart of the result" : "Windows on a timeline", sheet,
                  chart ? chart_sheet : "", width - 1, height - 1);
}

void canvas_end(struct buffer *canvas)
{
    buffer_append(canvas, TEXT("</svg>\n"));
}

void canvas_rectangle(struct buffer *canvas, struct box box, const char *style)
{
    buffer_printf(canvas, "<rect class=\"%s\" x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\"/>\n",
                  style, box.x, box.y, box.width, box.height);
}

/* The outline runs through the middle of pixels, which keeps it sharp. */
void canvas_bar(struct buffer *canvas, struct box box, const char *style, int shade,
                bool open_start, bool open_end)
{
    int half = box.height / 2;
    int left = open_start ? POINT_LENGTH : 0;
    int right = open_end ? POINT_LENGTH : 0;
    int odd = box.height % 2;
    int straight = box.width - left - right;
    buffer_printf(canvas,
                  "<path class=\"%s\" fill-opacity=\"%d.%02d\""
                  " d=\"M%d.5 %d.5h%dl%d %d %d %dh%dl%d %dz\"/>\n",
                  style, shade / 100, shade % 100, box.x + left, box.y, straight, right, half,
                  -right, half + odd, -straight, -left, -half - odd);
}

void canvas_diamond(struct buffer *canvas, int x, int y, int reach, const char *style, int shade)
{
    buffer_printf(
        canvas,
        "<path class=\"%s\" fill-opacity=\"%d.%02d\" d=\"M%d.5 %d.5l%d %d %d %d %d %dz\"/>\n",
        style, shade / 100, shade % 100, x - reach, y, reach, -reach, reach, reach, -reach, reach);
}

void canvas_skyline(struct buffer *canvas, int x, int base, const int *heights, int count,
                    const char *style, int shade)
{
    bool begun = false;
    for (int i = 0, last = 0; i <= count; i++) {
        int height = i < count ? heights[i] : 0;
        if (height == last)
            continue;
        if (!begun)
            buffer_printf(canvas, "<path class=\"%s\" fill-opacity=\"%d.%02d\" d=\"", style,
                          shade / 100, shade % 100);
        if (last == 0)
            buffer_printf(canvas, "M%d %dV%d", x + i, base, base - height);
        else
            buffer_printf(canvas, "H%dV%d", x + i, base - height);
        begun = true;
        last = height;
    }
    if (begun)
        buffer_append(canvas, TEXT("\"/>\n"));
}

static void append_escaped(struct buffer *out, struct text text)
{
    for (size_t i = 0; i < text.len; i++) {
        if (text.ptr[i] == '&')
            buffer_append(out, TEXT("&amp;"));
        else if (text.ptr[i] == '<')
            buffer_append(out, TEXT("&lt;"));
        else if (text.ptr[i] == '>')
            buffer_append(out, TEXT("&gt;"));
        else
            buffer_append_char(out, text.ptr[i]);
    }
}

/* Sets `head`, then an ellipsis and `tail` if there is one. */
static void set_text(struct buffer *canvas, int x, int y, const char *style, struct text head,
                     const struct text *tail)
{
    buffer_printf(canvas, "<text%s%s%s x=\"%d\" y=\"%d\">", *style ? " class=\"" : "", style,
                  *style ? "\"" : "", x, y + BASELINE_DROP);
    append_escaped(canvas, head);
    if (tail) {
        buffer_append(canvas, TEXT("\u2026"));
        append_escaped(canvas, *tail);
    }
    buffer_append(canvas, TEXT("</text>\n"));
}

void canvas_text(struct buffer *canvas, int x, int y, const char *style, struct text text)
{
    if (text.len > 0)
        set_text(canvas, x, y, style, text, NULL);
}

int canvas_note_width(struct text text)
{
    return (int)utf8_width(text) * NOTE_LETTER_WIDTH;
}

int canvas_text_width(struct text text)
{
    return ((int)utf8_width(text) * LETTER_TENTHS + 9) / 10;
}

void canvas_fit_text(struct buffer *canvas, int x, int y, const char *style, struct text text,
                     int room, enum elision elision)
{
    size_t width = utf8_width(text);
    size_t columns = room > 0 ? (size_t)(room * 10 / LETTER_TENTHS) : 0;
    if (width <= columns) {
        canvas_text(canvas, x, y, style, text);
    } else if (columns > 0) {
        size_t kept = elision == ELIDE_MIDDLE ? (columns - 1) / 2 : 0;
        struct text head = utf8_head(text, columns - 1 - kept);
        size_t skipped = utf8_head(text, width - kept).len;
        set_text(canvas, x, y, style, head, &(struct text){text.ptr + skipped, text.len - skipped});
    }
}

void canvas_begin_tip(struct buffer *canvas, struct text text)
{
    buffer_append(canvas, TEXT("<g><title>"));
    append_escaped(canvas, text);
    buffer_append(canvas, TEXT("</title>\n"));
}

void canvas_end_tip(struct buffer *canvas)
{
    buffer_append(canvas, TEXT("</g>\n"));
}
