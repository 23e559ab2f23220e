/* Two small relations for the tests of θ:
 *
 *     a.csv   x, y, n, m, Name, Common name, ts   (NA is NULL)
 *     b.csv   x, y, n, m, Hotel, a=b, ts          (numbers may have a decimal comma)
 *
 * A row is written as its first cells with bars between them. */
#ifndef TPJOIN_TESTS_TEST_THETA_H
#define TPJOIN_TESTS_TEST_THETA_H

#include "theta/theta_reader.h"
#include "unit.h"

enum { WIDTH = 7 };

struct relations {
    char spellings[SIDES][WIDTH][16 + PADDING];
    struct text names[SIDES][WIDTH];
    struct schema of[SIDES];
    const struct schema *schemas[SIDES];
};

static struct relations relations;
static struct error err;

static inline void name_relations(const char *r, const char *s)
{
    static const char *const names[SIDES][WIDTH] = {
        {"x", "y", "n", "m", "Name", "Common name", "ts"},
        {"x", "y", "n", "m", "Hotel", "a=b", "ts"}};
    static const size_t facts[] = {0, 1, 2, 3, 4, 5};
    static const struct text null = {"NA", 2};
    for (enum side side = SIDE_R; side < SIDES; side++) {
        for (size_t i = 0; i < WIDTH; i++) {
            stpcpy(relations.spellings[side][i], names[side][i]);
            relations.names[side][i] = text_of(relations.spellings[side][i]);
        }
        relations.of[side] = (struct schema){.label = side == SIDE_R ? "a.csv" : "b.csv",
                                             .relation = side == SIDE_R ? r : s,
                                             .names = relations.names[side],
                                             .width = WIDTH,
                                             .facts = facts,
                                             .fact_count = COUNT_OF(facts),
                                             .nulls = {&null, side == SIDE_R},
                                             .decimal_mark = side == SIDE_R ? '.' : ','};
        relations.schemas[side] = &relations.of[side];
    }
}

static inline void set_up_relations(void)
{
    name_relations("a", "b");
}

/* Either argument may be NULL. */
static inline struct theta *try_compile(const char *using, const char *on)
{
    struct text texts[] = {text_of(using ? using : ""), text_of(on ? on : "")};
    return theta_compile((struct text_list){&texts[0], using != NULL},
                         (struct text_list){&texts[1], on != NULL}, relations.schemas, &err);
}

static inline struct theta *compile(const char *using, const char *on)
{
    err.kind = ERROR_NONE;
    struct theta *theta = try_compile(using, on);
    ck_assert_msg(theta && err.kind == ERROR_NONE, "%s", err.message);
    return theta;
}

/* A copy of what theta_prepare gave. */
struct prepared {
    struct buffer key;
    struct buffer operands; /* after one byte, so that they are not aligned */
    bool null_key;
};

static inline bool prepare_values(struct theta *theta, enum side side,
                                  const struct row_values *values, struct prepared *out)
{
    struct theta_reader *reader = theta_reader_new(theta, side, &err);
    ck_assert(reader);
    struct theta_row row;
    bool good = theta_prepare(reader, values, &row, &err);
    *out = (struct prepared){.null_key = good && row.null_key};
    if (good) {
        buffer_append(&out->key, row.key);
        buffer_append_char(&out->operands, 0);
        buffer_append(&out->operands, row.operands);
    }
    theta_reader_finish(theta, reader);
    return good;
}

static inline bool prepare_cells(struct theta *theta, enum side side, const struct text *cells,
                                 uint64_t line, struct prepared *out)
{
    return prepare_values(theta, side, &(struct row_values){.cells = cells, .line = line}, out);
}

static inline void split_row(const char *row, struct text *cells, size_t count)
{
    const char *at = padded(row).ptr;
    const char *end = at + strlen(row);
    for (size_t i = 0; i < count; i++) {
        const char *bar = memchr(at, '|', (size_t)(end - at));
        cells[i] = (struct text){at, (size_t)((bar ? bar : end) - at)};
        at = bar ? bar + 1 : end;
    }
}

static inline bool prepare(struct theta *theta, enum side side, const char *row, uint64_t line,
                           struct prepared *out)
{
    struct text cells[WIDTH];
    split_row(row, cells, WIDTH);
    return prepare_cells(theta, side, cells, line, out);
}

static inline void prepared_free(struct prepared *row)
{
    buffer_free(&row->key);
    buffer_free(&row->operands);
}

static inline enum theta_verdict judge_pair(const struct theta *theta, const struct prepared *r,
                                            const struct prepared *s)
{
    if (r->null_key || s->null_key || !text_equal(buffer_text(&r->key), buffer_text(&s->key)))
        return THETA_NO;
    return theta_match(theta, r->operands.data + 1, s->operands.data + 1);
}

#endif
