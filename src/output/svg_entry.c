#include "output/svg_entry.h"

#include "base/hash.h"
#include "output/svg_bar.h"
#include "sort/facts.h"

#include <float.h>
#include <stdio.h>
#include <stdlib.h>

struct entry_header {
    struct overview_row row;
    size_t facts_len;
};

static bool is_fact(enum column_role role)
{
    return role == COLUMN_FACT || role == COLUMN_FACT_OF_S;
}

static enum series_kind series_kind_of(enum column_role role)
{
    return role == COLUMN_LENGTH            ? SERIES_LENGTH
           : role == COLUMN_EXPECTED_LENGTH ? SERIES_EXPECTED
           : role == COLUMN_COUNT           ? SERIES_COUNT
           : role == COLUMN_SUM             ? SERIES_SUM
                                            : SERIES_TOTAL;
}

static enum chart_form form_of(unsigned roles)
{
    if (roles & ROLE(LENGTH))
        return roles & TIME_ROLES ? CHART_BUCKETS : CHART_BARS;
    return roles & FIGURE_ROLES ? CHART_STEPS : CHART_LANES;
}

void svg_entry_describe(const struct document *document, struct subject *subject)
{
    *subject = (struct subject){.form = form_of(document->roles),
                                .dial = {document->times,
                                         document->times == TIME_ZONED ? document->zone : NULL,
                                         document->zone_name, document->time_unit},
                                .length_unit = document->length_unit,
                                .precision = document->precision,
                                .has_chances = document->roles & ROLE(CHANCE),
                                .instants = document->roles & ROLE(AT)};
    bool with_chance = subject->has_chances || subject->form == CHART_LANES;
    for (const struct column *column = document->columns;
         column < document->columns + document->count; column++) {
        if (is_fact(column->role) && subject->column_count < KEPT_COLUMNS)
            subject->columns[subject->column_count++] = column->name;
        if (!(FIGURE_ROLES & 1U << column->role))
            continue;
        if (subject->series_count + with_chance < SERIES_LIMIT)
            subject->series[subject->series_count++] =
                (struct series){column->name, series_kind_of(column->role)};
        else
            subject->series_left_out++;
    }
    if (with_chance)
        subject->series[subject->series_count++] = (struct series){TEXT("p"), SERIES_CHANCE};
}

/* Of a padded figure. A decimal is faster to read, but holds neither the huge nor the tiny. */
static double value_of(struct text figure)
{
    decimal exact = 0;
    if (!text_holds(figure, 'e') && decimal_parse(figure, '.', &exact) == DECIMAL_OK)
        return (double)decimal_floor(exact) + (double)decimal_fraction(exact) / DECIMAL_UNIT;
    char text[DBL_MAX_10_EXP + DECIMAL_TEXT_MAX];
    (void)snprintf(text, sizeof text, "%.*s", TEXT_ARGS(figure));
    return strtod(text, NULL);
}

/* Only certainty is 1. */
static double chance_of(const struct subject *subject, const struct result_row *row)
{
    if (!subject->has_chances || row->chance.q == 0)
        return 1;
    return row->chance.p < 1 ? row->chance.p : 1 - DBL_EPSILON;
}

static bool continues_character(char byte)
{
    return (byte & 0xC0) == 0x80;
}

/* A cell that is too long loses its middle. */
static char *put_kept_cell(char *out, struct text cell, size_t limit)
{
    char room[KEPT_CELL_SIZE + PADDING];
    if (cell.len > limit) {
        const struct text ellipsis = TEXT("\u2026");
        size_t head = (limit - ellipsis.len) / 2;
        size_t tail = cell.len - head;
        while (head > 0 && continues_character(cell.ptr[head]))
            head--;
        while (tail < cell.len && continues_character(cell.ptr[tail]))
            tail++;
        char *end = mempcpy(mempcpy(room, cell.ptr, head), ellipsis.ptr, ellipsis.len);
        cell = text_between(room, mempcpy(end, cell.ptr + tail, cell.len - tail));
    }
    return put_fact(out, cell, COUNTED_FACTS, &(const char *){0});
}

/* All the facts go into the identity, also those that are cut or not kept. */
static char *put_facts(char *out, const struct document *document, const struct subject *subject,
                       const struct result_row *row, uint64_t *identity)
{
    struct text facts[SIDES] = {row->facts[SIDE_R], row->facts[SIDE_S]};
    size_t limit = subject->column_count * KEPT_CELL_SIZE <= KEPT_FACTS ? KEPT_CELL_SIZE
                                                                        : KEPT_FACTS / KEPT_COLUMNS;
    for (size_t i = 0, kept = 0; i < document->count; i++) {
        enum column_role role = document->columns[i].role;
        if (!is_fact(role))
            continue;
        struct text cell = next_fact(&facts[role == COLUMN_FACT ? SIDE_R : SIDE_S]);
        *identity = hash_mix(*identity + 1) ^ hash_padded(cell);
        if (kept++ < subject->column_count)
            out = put_kept_cell(out, cell, limit);
    }
    return out;
}

void svg_entry_encode(const struct document *document, const struct subject *subject,
                      const struct result_row *row, struct buffer *out)
{
    const struct window *window = row->window;
    struct entry_header header = {.row = {.ts = decimal_make(0, 0),
                                          .te = decimal_make(1, 0),
                                          .kind = svg_kind_of(row),
                                          .grouped = !window->outer}};
    if (subject->form != CHART_BARS) {
        header.row.ts = window->ts;
        header.row.te = svg_end_of(document, window->ts, window->te);
    }
    char *start = buffer_reserve(out, sizeof header + subject->series_count * sizeof(double) +
                                          subject->column_count * (KEPT_CELL_SIZE + 2));
    if (!start)
        return;
    char *facts = start + sizeof header;
    struct text figures = subject->form == CHART_LANES ? TEXT("") : row->figures;
    for (size_t i = 0; i < subject->series_count; i++) {
        double value = subject->series[i].kind == SERIES_CHANCE ? chance_of(subject, row)
                                                                : value_of(next_fact(&figures));
        facts = mempcpy(facts, &value, sizeof value);
    }
    char *end = put_facts(facts, document, subject, row, &header.row.identity);
    header.facts_len = (size_t)(end - facts);
    memcpy(start, &header, sizeof header);
    buffer_end_at(out, end);
}

void svg_entry_add(struct overview *overview, struct text *encoded)
{
    struct entry_header header;
    double values[SERIES_LIMIT];
    memcpy(&header, encoded->ptr, sizeof header);
    drop_bytes(encoded, sizeof header);
    (void)move_bytes(encoded, (char *)values, overview->subject.series_count * sizeof *values);
    overview_add(overview, &header.row, values, (struct text){encoded->ptr, header.facts_len});
    drop_bytes(encoded, header.facts_len);
}
