/* The windows of one outer row, or of one fact, arrive together, so a panel ends where the next
 * line names another. Labels have a fixed size, which bounds the memory whatever the cells hold. */
#include "picture/picture.h"

#include "base/hash.h"
#include "base/visible.h"

#define ELLIPSIS TEXT("\u2026")

enum {
    R_FACTS = 1U << COLUMN_FACT,
    S_FACTS = 1U << COLUMN_FACT_OF_S,
    LINEAGES = 1U << COLUMN_LINEAGE,
};

/* One line of the result. */
struct line {
    const struct page *page;
    const struct text *cells;
    const struct text *extra; /* by enum picture_cell */
    struct buffer *scratch;
};

static const struct text *cell_with_role(const struct line *line, enum column_role role)
{
    for (size_t i = 0; i < line->page->count; i++)
        if (line->page->columns[i].role == role)
            return &line->cells[i];
    return NULL;
}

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

/* Labels with the cells that have one of the roles and are not empty. */
static void label_with(struct label *label, const struct line *line, unsigned roles)
{
    for (size_t i = 0; i < line->page->count && line->scratch->len <= LABEL_SIZE; i++) {
        if (!(roles & 1U << line->page->columns[i].role) || line->cells[i].len == 0)
            continue;
        if (line->scratch->len > 0)
            buffer_append(line->scratch, roles == LINEAGES ? TEXT(" ; ") : TEXT(", "));
        append_start_of(line->scratch, line->cells[i]);
    }
    fill_label(label, line->scratch);
}

/* An open start reads -infinity and an open end is empty: neither is a number. */
static void read_bounds(struct bar *bar, struct text start, struct text end)
{
    if (decimal_parse(start, '.', &bar->ts) != DECIMAL_OK)
        bar->ts = DECIMAL_MINUS_INFINITY;
    if (decimal_parse(end, '.', &bar->te) != DECIMAL_OK)
        bar->te = DECIMAL_INFINITY;
}

static uint64_t identity_of(const struct line *line)
{
    if (line->extra[PICTURE_ROW].len > 0)
        return hash_padded(line->extra[PICTURE_ROW]);
    uint64_t hash = 0;
    for (size_t i = 0; i < line->page->count; i++)
        if (line->page->columns[i].role == COLUMN_FACT)
            hash = hash_mix(hash + 1) ^ hash_padded(line->cells[i]);
    return hash;
}

static bool outer_is_s(const struct line *line)
{
    return line->extra[PICTURE_ROW].len > 0 && line->extra[PICTURE_ROW].ptr[0] == 's';
}

static void describe_row(struct bar *row, const struct line *line)
{
    label_with(&row->facts, line, outer_is_s(line) ? S_FACTS : R_FACTS);
    if (line->extra[PICTURE_ROW].len == 0)
        return;
    row->kind = 'R';
    read_bounds(row, line->extra[PICTURE_ROW_START], line->extra[PICTURE_ROW_END]);
    if (cell_with_role(line, COLUMN_LINEAGE))
        append_start_of(line->scratch, line->extra[PICTURE_ROW_LINEAGE]);
    fill_label(&row->lineage, line->scratch);
}

static struct panel *panel_of(struct picture *picture, const struct line *line)
{
    uint64_t identity = identity_of(line);
    if (picture->panel_count > 0 && picture->panels[picture->panel_count - 1].identity == identity)
        return &picture->panels[picture->panel_count - 1];
    struct panel *panel = &picture->panels[picture->panel_count++];
    panel->identity = identity;
    panel->first = picture->window_count;
    describe_row(&panel->row, line);
    return panel;
}

static void add_window(struct picture *picture, const struct line *line)
{
    struct panel *panel = panel_of(picture, line);
    struct bar *window = &picture->windows[picture->window_count++];
    panel->count++;
    window->kind = line->extra[PICTURE_KIND].ptr[0];
    read_bounds(window, line->extra[PICTURE_START], line->extra[PICTURE_END]);
    label_with(&window->lineage, line, LINEAGES);
    if (window->kind == 'O')
        label_with(&window->facts, line, outer_is_s(line) ? R_FACTS : S_FACTS);
    else if (outer_is_s(line)) /* with no row of R here, the facts in R's place are S's own keys */
        label_with(&panel->row.facts, line, R_FACTS | S_FACTS);
    const struct text *chance = cell_with_role(line, COLUMN_CHANCE);
    picture->has_chances = chance && chance_parse(*chance, '.', &window->chance);
}

bool picture_add(struct picture *picture, const struct page *page, const struct text *cells)
{
    if (picture->window_count == PICTURE_WINDOW_LIMIT)
        picture->left_out++;
    else
        add_window(picture, &(struct line){page, cells, cells + page->count, &picture->scratch});
    return !picture->scratch.failed;
}

void picture_free(struct picture *picture)
{
    buffer_free(&picture->scratch);
}
