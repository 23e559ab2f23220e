#include "picture/hues.h"

enum { SHADE_LEAST = 6, SHADE_MOST = 72, NAME_GAP = 6, ENTRY_WIDTH = 100 };

static const struct hue hues[] = {
    {BAR_ROW, "input row", "row"},       {'U', "unmatched", "unmatched"},
    {'O', "overlapping", "overlapping"}, {'N', "negating", "negating"},
    {BAR_MATCHED, "matched", "other"},   {BAR_MERGED, "result", "other"},
};

const struct hue *hue_of(char kind)
{
    size_t i = 0;
    while (i + 1 < COUNT_OF(hues) && hues[i].kind != kind)
        i++;
    return &hues[i];
}

unsigned hue_bit(char kind)
{
    return 1U << (hue_of(kind) - hues);
}

int shade_of(double p)
{
    return SHADE_LEAST + (int)(p * (SHADE_MOST - SHADE_LEAST) + 0.5);
}

int hues_draw_legend(struct buffer *canvas, unsigned kinds, int x, int y)
{
    for (size_t i = 0; i < COUNT_OF(hues); i++) {
        if (!(kinds & 1U << i))
            continue;
        int shade = hues[i].kind == BAR_ROW ? 100 : SHADE_MOST;
        canvas_bar(canvas, swatch_at(x, y), hues[i].style, shade, false, false);
        canvas_text(canvas, x + SWATCH + NAME_GAP, y, "note", text_of(hues[i].name));
        x += ENTRY_WIDTH;
    }
    return x;
}
