/* θ on any bytes. An input is  EXPR;USING;CELL;CELL;...  with three cells for each of two rows a
 * side. A refusal must be fit to print. Otherwise the plan must agree with that of NOT NOT (EXPR),
 * which has no key but that of -k, and so leaves everything to the residual. As a filter, EXPR
 * must keep no row that its facts have ruled out. The times are zoned, or numbers if the length of
 * USING is odd. */
#include "theta/filter.h"
#include "theta/time_use.h"
#include "time/timescale.h"

#include <stdio.h>
#include <stdlib.h>

#define REQUIRE(holds)                                                                             \
    ((holds) ? (void)0 : ((void)fprintf(stderr, "line %d: %s\n", __LINE__, #holds), abort()))

enum { WIDTH = 3, ROWS = 2 };

struct prepared {
    bool good, null_key;
    struct buffer key, operands;
};

/* For each pair of rows: whether it matches, unless a row is bad or the arithmetic overflows. */
struct outcome {
    bool known[ROWS][ROWS];
    bool matches[ROWS][ROWS];
};

static struct schema schemas[SIDES];

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static struct text take_field(struct text *input)
{
    const char *end = input->len ? memchr(input->ptr, ';', input->len) : NULL;
    struct text field = {input->ptr, end ? (size_t)(end - input->ptr) : input->len};
    size_t taken = field.len + (end != NULL);
    *input = (struct text){input->ptr + taken, input->len - taken};
    return field;
}

/* A copy with no more padding than is promised, so that ASan sees any read past that. */
static struct text copy_padded(struct text text)
{
    char *copy = malloc(text.len + PADDING);
    REQUIRE(copy);
    memset(mempcpy(copy, text.ptr, text.len), 0xC3, PADDING);
    return (struct text){copy, text.len};
}

static void require_printable(struct text text, size_t most_newlines)
{
    size_t newlines = 0;
    for (size_t i = 0; i < text.len; i++) {
        newlines += text.ptr[i] == '\n';
        REQUIRE(text.ptr[i] == '\n' || (unsigned char)text.ptr[i] >= ' ');
    }
    REQUIRE(text.len > 0 && newlines <= most_newlines);
}

/* Of each side's rows, the second has an open bound. */
static struct row_values values_of(const struct text *cells, size_t side, size_t row)
{
    struct row_values values = {
        cells, row + 2, decimal_make((int64_t)side, 0), decimal_make(3 * DAY, 0), {0.25, 0.75}};
    if (row == 1) {
        values.ts = side == SIDE_R ? DECIMAL_MINUS_INFINITY : values.ts;
        values.te = DECIMAL_INFINITY;
        values.chance = CHANCE_CERTAIN;
    }
    return values;
}

static void prepare_side(struct theta *theta, enum side side, struct text cells[ROWS][WIDTH],
                         struct prepared rows[ROWS])
{
    struct error err;
    struct theta_reader *reader = theta_reader_new(theta, side, &err);
    REQUIRE(reader);
    for (size_t i = 0; i < ROWS; i++) {
        struct theta_row row;
        struct row_values values = values_of(cells[i], side, i);
        rows[i].good = theta_prepare(reader, &values, &row, &err);
        if (!rows[i].good) {
            REQUIRE(err.kind == ERROR_INPUT);
            require_printable(text_of(err.message), 0);
            continue;
        }
        rows[i].null_key = row.null_key;
        buffer_append(&rows[i].key, row.key);
        buffer_append(&rows[i].operands, row.operands);
        struct buffer shown = {0};
        theta_show_key(theta, row.key, &shown);
        require_printable(buffer_text(&shown), 0);
        buffer_free(&shown);
    }
    theta_reader_finish(theta, reader);
}

static struct outcome join(struct theta *theta, struct text cells[SIDES][ROWS][WIDTH])
{
    struct prepared rows[SIDES][ROWS] = {0};
    prepare_side(theta, SIDE_R, cells[SIDE_R], rows[SIDE_R]);
    prepare_side(theta, SIDE_S, cells[SIDE_S], rows[SIDE_S]);
    struct error err;
    bool typed = theta_check_types(theta, &err);
    struct outcome outcome = {0};
    for (size_t i = 0; i < ROWS * ROWS && typed; i++) {
        const struct prepared *r = &rows[SIDE_R][i / ROWS];
        const struct prepared *s = &rows[SIDE_S][i % ROWS];
        if (!r->good || !s->good)
            continue;
        enum theta_verdict verdict =
            theta_match(theta, buffer_text(&r->operands).ptr, buffer_text(&s->operands).ptr);
        outcome.known[i / ROWS][i % ROWS] = verdict != THETA_OVERFLOW;
        outcome.matches[i / ROWS][i % ROWS] =
            verdict == THETA_YES && !r->null_key && !s->null_key &&
            text_equal(buffer_text(&r->key), buffer_text(&s->key));
    }
    for (size_t i = 0; i < SIDES * ROWS; i++) {
        buffer_free(&rows[i / ROWS][i % ROWS].key);
        buffer_free(&rows[i / ROWS][i % ROWS].operands);
    }
    return outcome;
}

static void make_schemas(struct text using)
{
    static const char letters[][PADDING + 4] = {"a", "b", "c", "c d"};
    static const struct text names[SIDES][WIDTH] = {
        {{letters[0], 1}, {letters[1], 1}, {letters[2], 1}},
        {{letters[0], 1}, {letters[1], 1}, {letters[3], 3}}};
    static const size_t facts[WIDTH] = {0, 1, 2};
    static const struct text null = {"NA", 2};
    static struct zone_span spans[] = {{INT64_MIN, 2 * DAY, 0}, {2 * DAY, INT64_MAX, 3600}};
    static const struct zone zone = {spans, COUNT_OF(spans), COUNT_OF(spans)};
    static struct timescale scale;
    scale = (struct timescale){TIME_NUMBER, NULL, NULL, NULL};
    if (using.len % 2 == 0)
        scale = (struct timescale){TIME_ZONED, NULL, unit_of(UNIT_DAY), &zone};
    for (enum side side = SIDE_R; side < SIDES; side++)
        schemas[side] = (struct schema){.label = side == SIDE_R ? "x.csv" : "y.csv",
                                        .relation = side == SIDE_R ? "x" : "y",
                                        .names = names[side],
                                        .width = WIDTH,
                                        .facts = facts,
                                        .fact_count = WIDTH,
                                        .nulls = {&null, side == SIDE_R},
                                        .decimal_mark = side == SIDE_R ? '.' : ',',
                                        .timescale = &scale};
}

static struct theta *compile(struct text using, struct text on, struct error *err)
{
    return theta_compile((struct text_list){&using, using.len > 0}, (struct text_list){&on, 1},
                         (const struct schema *[]){&schemas[SIDE_R], &schemas[SIDE_S]}, err);
}

static void require_refusal(const struct error *err)
{
    struct text message = text_of(err->message);
    REQUIRE(err->kind == ERROR_USAGE);
    require_printable(message, 2);
    REQUIRE(strncmp(message.ptr, "-k", 2) == 0 || message.ptr[message.len - 1] == '^');
}

static void check_filter(struct text where, struct text input)
{
    struct error err;
    struct filter *filter =
        filter_compile((struct text_list){&where, 1}, &schemas[SIDE_R], SIDE_R, &err);
    if (!filter) {
        require_refusal(&err);
        return;
    }
    struct filter_reader *reader = filter_reader_new(filter, &err);
    REQUIRE(reader);
    struct text cells[WIDTH];
    for (size_t i = 0; i < WIDTH; i++)
        cells[i] = copy_padded(take_field(&input));
    bool ruled_out = filter_rules_out(reader, cells, 2);
    for (size_t i = 0; i < SIDES * ROWS; i++) {
        struct row_values row = values_of(cells, i / ROWS, i % ROWS);
        bool keep = false;
        bool good = filter_keeps(reader, &row, &keep, &err);
        REQUIRE(!ruled_out || (good && !keep));
        if (!good)
            require_printable(text_of(err.message), 0);
    }
    for (size_t i = 0; i < WIDTH; i++)
        free((char *)cells[i].ptr);
    filter_reader_finish(filter, reader);
    filter_free(filter);
}

static void check_plan(struct theta *theta, struct text using, struct text on, struct text input)
{
    struct buffer text = {0};
    theta_explain(theta, &text);
    require_printable(buffer_text(&text), 4);
    text.len = 0;
    buffer_append(&text, TEXT("NOT NOT ("));
    buffer_append(&text, on);
    buffer_append(&text, TEXT(")"));
    struct error err;
    struct theta *keyless = compile(using, buffer_text(&text), &err);
    REQUIRE(keyless || strstr(err.message, "levels of nesting"));

    struct text cells[SIDES][ROWS][WIDTH];
    for (size_t i = 0; i < SIDES * ROWS * WIDTH; i++)
        cells[i / WIDTH % SIDES][i / WIDTH / SIDES][i % WIDTH] = copy_padded(take_field(&input));
    struct outcome planned = join(theta, cells);
    struct outcome plain = keyless ? join(keyless, cells) : planned;
    for (size_t r = 0; r < ROWS; r++)
        for (size_t s = 0; s < ROWS; s++)
            REQUIRE(!planned.known[r][s] || !plain.known[r][s] ||
                    planned.matches[r][s] == plain.matches[r][s]);
    for (size_t i = 0; i < SIDES * ROWS * WIDTH; i++)
        free((char *)cells[i / WIDTH % SIDES][i / WIDTH / SIDES][i % WIDTH].ptr);
    theta_free(keyless);
    buffer_free(&text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct text input = {(const char *)data, size};
    struct text on = take_field(&input);
    struct text using = take_field(&input);
    struct error err;
    make_schemas(using);
    struct theta *theta = compile(using, on, &err);
    if (theta)
        check_plan(theta, using, on, input);
    else
        require_refusal(&err);
    check_filter(on, input);
    const struct timed_columns inputs[SIDES] = {{&schemas[SIDE_R], NULL, 0},
                                                {&schemas[SIDE_S], NULL, 0}};
    REQUIRE(time_use_add(&(struct time_use){0}, (struct text_list){&on, 1}, inputs, &err));
    theta_free(theta);
    return 0;
}
