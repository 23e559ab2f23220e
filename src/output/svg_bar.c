#include "output/svg_bar.h"

#include "base/hash.h"

#define ELLIPSIS TEXT("\u2026")

static void append_start_of(struct buffer *out, struct text cell)
{
    append_visible(out, (struct text){cell.ptr, cell.len < LABEL_SIZE ? cell.len : LABEL_SIZE + 1});
}

/* Moves the scratch text into the label. */
static void fill_label(struct label *label, struct buffer *scratch)
{
    struct text text = buffer_text(scratch);
    bool cut = text.len > LABEL_SIZE;
    if (cut) {
        text.len = LABEL_SIZE - ELLIPSIS.len;
        while ((text.ptr[text.len] & 0xC0) == 0x80)
            text.len--;
    }
    char *end = mempcpy(label->text, text.ptr, text.len);
    if (cut)
        end = mempcpy(end, ELLIPSIS.ptr, ELLIPSIS.len);
    label->len = (size_t)(end - label->text);
    buffer_clear(scratch);
}

/* Labels with the latest cells that have one of the roles and are not empty. */
static void label_with(struct label *label, struct encoder *encoder, unsigned roles)
{
    const struct document *document = &encoder->document;
    struct buffer *scratch = &encoder->scratch;
    for (size_t i = 0; i < document->count && scratch->len <= LABEL_SIZE; i++) {
        if (!(roles & 1U << document->columns[i].role) || encoder->cells[i].len == 0)
            continue;
        if (scratch->len > 0)
            buffer_append(scratch, roles == LINEAGE_ROLES ? TEXT(" ; ") : TEXT(", "));
        append_start_of(scratch, encoder->cells[i]);
    }
    fill_label(label, scratch);
}

static unsigned facts_of(enum side side)
{
    return side == SIDE_R ? ROLE(FACT) : ROLE(FACT_OF_S);
}

static void describe_outer(struct placed_bar *bar, struct encoder *encoder,
                           const struct result_row *row)
{
    const struct row *outer = row->window->outer;
    /* With no row of R here, the facts in R's place are S's own keys. */
    unsigned keys = row->window->kind == WINDOW_OVERLAPPING ? 0 : ROLE(FACT);
    label_with(&bar->row.facts, encoder, facts_of(row->outer_side) | keys);
    if (!outer) {
        bar->panel = hash_padded(row->facts[SIDE_R]);
        return;
    }
    bar->panel = row_number(outer) * SIDES + row->outer_side;
    bar->row.kind = BAR_ROW;
    bar->row.ts = row_ts(outer);
    bar->row.te = svg_end_of(&encoder->document, row_ts(outer), row_te(outer));
    if (encoder->document.roles & LINEAGE_ROLES)
        append_start_of(&encoder->scratch, row_lineage(outer));
    fill_label(&bar->row.lineage, &encoder->scratch);
}

static void describe_window(struct placed_bar *bar, struct encoder *encoder,
                            const struct result_row *row)
{
    struct bar *window = &bar->window;
    window->kind = svg_kind_of(row);
    window->ts = row->window->ts;
    window->te = svg_end_of(&encoder->document, row->window->ts, row->window->te);
    label_with(&window->lineage, encoder, LINEAGE_ROLES);
    if (row->window->kind == WINDOW_OVERLAPPING)
        label_with(&window->facts, encoder, facts_of(other_side(row->outer_side)));
    /* Read back, so that p is as --precision rounds it. */
    _Static_assert(COLUMN_CHANCE + 1 == COLUMN_ROLES, "p is the last cell");
    bar->has_chance =
        encoder->document.roles & ROLE(CHANCE) &&
        chance_parse(encoder->cells[encoder->document.count - 1], '.', &window->chance);
}

void svg_bar_encode(struct encoder *encoder, const struct result_row *row, struct buffer *out)
{
    struct placed_bar bar = {0};
    if (encoder_cells(encoder, row)) {
        describe_outer(&bar, encoder, row);
        describe_window(&bar, encoder, row);
    }
    buffer_append(out, (struct text){(const char *)&bar, sizeof bar});
}

/* The windows of one panel arrive together. */
void svg_bar_place(struct picture *picture, const struct placed_bar *bar)
{
    size_t count = picture->panel_count;
    if (count == 0 || picture->panels[count - 1].identity != bar->panel)
        picture->panels[picture->panel_count++] =
            (struct panel){bar->row, bar->panel, .first = picture->window_count};
    struct panel *panel = &picture->panels[picture->panel_count - 1];
    if (bar->window.kind != window_letter(WINDOW_OVERLAPPING))
        panel->row = bar->row; /* it may have gained S's keys */
    panel->count++;
    picture->windows[picture->window_count++] = bar->window;
    picture->has_chances = bar->has_chance;
}
