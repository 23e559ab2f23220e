#include "theta/dimensions.h"

#include "theta/caret.h"

#define refuse(err, ...) (caret_error(err, __VA_ARGS__), NULL)

const struct timescale *scale_of(const struct theta *theta, unsigned clocks)
{
    static const struct timescale timeless;
    const struct schema *schema = theta->schemas[clocks == side_bit(SIDE_S) ? SIDE_S : SIDE_R];
    return schema->timescale ? schema->timescale : &timeless;
}

/* The last side among `clocks`, as scale_of gives the first. */
static const struct timescale *last_scale_of(const struct theta *theta, unsigned clocks)
{
    return scale_of(theta, clocks == side_bit(SIDE_R) ? clocks : side_bit(SIDE_S));
}

enum dimension dimension_of_bounds(const struct theta *theta, unsigned clocks)
{
    return scale_of(theta, clocks)->kinds > TIME_NUMBER ? DIMENSION_TIME : DIMENSION_LENGTH;
}

void set_dimension(struct expr *node, enum dimension dimension, unsigned clocks, unsigned parts)
{
    node->dimension = dimension;
    node->clocks = clocks;
    node->parts = dimension == DIMENSION_LENGTH ? parts : 0;
    node->uses |= USES_TIME;
}

void give_bound_dimension(const struct theta *theta, struct expr *bound)
{
    set_dimension(bound, dimension_of_bounds(theta, bound->sides), bound->sides, ALL_EXACT);
}

struct expr *new_number(struct theta *theta, decimal number, struct span span, struct error *err)
{
    struct expr *node = expr_new(&theta->arena, EXPR_CONSTANT, TYPE_NUMBER, span, err);
    if (node)
        node->value.number = number;
    return node;
}

static struct expr *new_quantity(struct theta *theta, decimal number, enum dimension dimension,
                                 unsigned clocks, struct span span, struct error *err)
{
    struct expr *node = new_number(theta, number, span, err);
    if (node)
        set_dimension(node, dimension, clocks, ALL_EXACT);
    return node;
}

static bool has_clock_changes(const struct timescale *scale)
{
    return scale->zone && scale->kinds & TIME_ZONED;
}

/* Of a fitted length. Without a zone every day has 24 hours, and needs no calendar. */
static struct expr *new_length(struct theta *theta, struct length length, struct span span,
                               struct error *err)
{
    decimal seconds = 0;
    if (!decimal_add(length.amount, decimal_make(length.days * DAY, 0), &seconds))
        return refuse(err, &span, "this length is beyond 64 bits; use a shorter one");
    struct expr *node = new_number(theta, seconds, span, err);
    if (!node)
        return NULL;
    if (!has_clock_changes(scale_of(theta, BOTH_SIDES)) &&
        !has_clock_changes(last_scale_of(theta, BOTH_SIDES)))
        length = (struct length){.months = length.months, .amount = seconds};
    if (scale_of(theta, BOTH_SIDES)->kinds == 0) /* with no finite bound, months move nothing */
        length.months = 0;
    unsigned parts = (length.months ? 1U << PART_MONTHS : 0) | (length.days ? 1U << PART_DAYS : 0);
    if (!parts || length.amount != decimal_make(0, 0))
        parts |= 1U << PART_EXACT;
    set_dimension(node, DIMENSION_LENGTH, 0, parts);
    node->length = length;
    return node;
}

static bool same_length(const struct length *a, const struct length *b)
{
    return a->months == b->months && a->days == b->days && a->amount == b->amount;
}

static struct expr *read_length(struct theta *theta, struct text text, struct span span,
                                unsigned clocks, struct error *err)
{
    struct length first;
    struct length last;
    if (!timescale_read_length(scale_of(theta, clocks), text, true, &first, err) ||
        !timescale_read_length(last_scale_of(theta, clocks), text, true, &last, err)) {
        caret_place(err, &span);
        return NULL;
    }
    if (same_length(&first, &last))
        return new_length(theta, first, span, err);
    return refuse(
        err, &span,
        "%s and %s count their times in different units, so this could be two lengths; %s",
        theta->schemas[SIDE_R]->label, theta->schemas[SIDE_S]->label,
        scale_of(theta, clocks)->unit && last_scale_of(theta, clocks)->unit
            ? "write the unit, as in INTERVAL '3s' or r.n * INTERVAL '1s'"
        : dimension_of_bounds(theta, clocks) == DIMENSION_TIME
            ? "write the unit, as in INTERVAL '3d' or r.n * INTERVAL '1d'"
            : "name the unit of both, as in --start='COL[ms]'");
}

struct expr *bare_unit(struct theta *theta, const struct expr *place, unsigned clocks,
                       struct error *err)
{
    clocks = clocks ? clocks | place->sides : 0;
    const struct timescale *scales[] = {scale_of(theta, clocks), last_scale_of(theta, clocks)};
    for (size_t i = 0; i < COUNT_OF(scales); i++)
        if (scales[i]->kinds > TIME_CLOCK && !scales[i]->bare_unit)
            return refuse(
                err, &place->span,
                "dates and timestamps are mixed, so a length without a unit could be days "
                "or seconds; write the unit, as in INTERVAL '3d' or r.n * INTERVAL '1d'");
    for (enum side side = SIDE_R; side < SIDES; side++)
        if ((clocks ? clocks : theta->scope) & side_bit(side))
            theta->bare_units[side] = scale_of(theta, side_bit(side))->bare_unit;
    return read_length(theta, TEXT("1"), place->span, clocks, err);
}

static bool read_time(const struct theta *theta, struct text text, unsigned clocks, decimal *time,
                      struct error *err)
{
    enum time_kind kind = 0;
    decimal other = 0;
    if (!timescale_read_time(scale_of(theta, clocks), text, time, &kind, err) ||
        !timescale_read_time(last_scale_of(theta, clocks), text, &other, &kind, err))
        return false;
    return *time == other ||
           fail_usage(err, "the inputs are in different zones, so this could be "
                           "two times; write its offset, as in 2024-03-01T09:30Z");
}

static struct expr *time_of_literal(struct theta *theta, const struct expr *literal,
                                    unsigned clocks, struct error *err)
{
    decimal time = 0;
    if (read_time(theta, buffer_text(&literal->bytes), clocks, &time, err))
        return new_quantity(theta, time, dimension_of_bounds(theta, clocks), clocks, literal->span,
                            err);
    caret_place(err, &literal->span);
    return NULL;
}

static bool is_text_literal(const struct expr *node)
{
    return node->kind == EXPR_CONSTANT && node->type == TYPE_TEXT;
}

bool is_time_literal(const struct theta *theta, const struct expr *node, unsigned clocks)
{
    struct error unheard;
    decimal time = 0;
    return is_text_literal(node) && dimension_of_bounds(theta, clocks) == DIMENSION_TIME &&
           read_time(theta, node->value.text, clocks, &time, &unheard);
}

/* Beside bare numbers it may stand for a bound, so what is no length gets the error of a time. */
static struct expr *length_of_literal(struct theta *theta, const struct expr *literal,
                                      unsigned clocks, struct error *err)
{
    struct text text = trim_blanks(literal->value.text);
    struct text magnitude = text;
    struct length length;
    if (infinity_in(text))
        return new_quantity(theta, infinity_in(text), DIMENSION_LENGTH, 0, literal->span, err);
    drop_prefix(&magnitude, TEXT("-"));
    if (clocks && dimension_of_bounds(theta, clocks) == DIMENSION_LENGTH &&
        !length_parse(magnitude, '.', &length))
        return time_of_literal(theta, literal, clocks, err);
    return read_length(theta, text, literal->span, clocks, err);
}

/* The unit that ends a name such as delay_min or Delay (h), or NULL. */
static const struct time_unit *unit_in_name(struct text name)
{
    size_t end = name.len;
    while (end > 0 && !ascii_is_letter(name.ptr[end - 1]))
        end--;
    size_t start = end;
    while (start > 0 && ascii_is_letter(name.ptr[start - 1]))
        start--;
    bool is_lone_letter = start == 0 && end == 1;
    return is_lone_letter ? NULL : unit_find((struct text){name.ptr + start, end - start});
}

/* Whether the name of a fact is meant to give its unit is a guess, so the user has to say. */
static bool check_unit_in_name(const struct theta *theta, const struct expr *column,
                               unsigned clocks, struct error *err)
{
    const struct timescale *scale = scale_of(theta, clocks);
    const struct time_unit *counted = scale->bare_unit ? scale->bare_unit : scale->unit;
    struct text name = theta->schemas[column->side]->names[column->index];
    const struct time_unit *named = unit_in_name(name);
    return !named || !counted || named == counted ||
           fail_at(err, &column->span,
                   "a bare number counts %ss here, but the name '%s' suggests %ss; write the unit, "
                   "as in %s * INTERVAL '1 %s'",
                   counted->word, show(name).text, named->word, show(column->span.text).text,
                   named->word);
}

static struct expr *length_of_number(struct theta *theta, struct expr *node, unsigned clocks,
                                     struct error *err)
{
    if (node->kind == EXPR_CONSTANT && node->value.number == decimal_make(0, 0))
        return new_length(theta, LENGTH_ZERO, node->span, err);
    struct expr *unit = bare_unit(theta, node, clocks, err);
    if (!unit || (node->kind == EXPR_COLUMN && !check_unit_in_name(theta, node, clocks, err)))
        return NULL;
    struct expr *length = expr_around(&theta->arena, EXPR_NUM, TYPE_NUMBER, node, err);
    if (!length)
        return NULL;
    if (unit->parts != ALL_EXACT || unit->value.number != decimal_make(1, 0)) {
        length->uses |= USES_TIME;
        length = expr_around(&theta->arena, EXPR_ARITHMETIC, TYPE_NUMBER, length, err);
        if (!expr_add(length, unit, err))
            return NULL;
        length->args[1].sign = '*';
    }
    set_dimension(length, DIMENSION_LENGTH, 0, unit->parts);
    return length;
}

struct expr *as_length(struct theta *theta, struct expr *node, unsigned clocks, struct error *err)
{
    if (node->dimension == DIMENSION_LENGTH)
        return node;
    if (node->dimension == DIMENSION_TIME)
        return refuse(err, &node->span,
                      "this is a time where a length is needed; the difference of two times is "
                      "one, and time() makes a time of a fact");
    return is_text_literal(node) ? length_of_literal(theta, node, clocks, err)
                                 : length_of_number(theta, node, clocks, err);
}

/* A column, perhaps within trim() and its kin. */
static bool is_cell(const struct expr *node)
{
    while (node->type == TYPE_TEXT && node->count == 1)
        node = expr_arg(node, 0);
    return node->kind == EXPR_COLUMN;
}

struct expr *as_time(struct theta *theta, struct expr *node, unsigned clocks, struct error *err)
{
    if (node->dimension == DIMENSION_TIME)
        return node;
    if (node->dimension == DIMENSION_LENGTH)
        return refuse(err, &node->span,
                      "this is a length where a time is needed; add it to one, as in r.ts + "
                      "INTERVAL '1h', or put time() around a fact that holds a time");
    if (node->kind == EXPR_CONSTANT)
        return time_of_literal(theta, node, clocks, err);
    if (!is_cell(node))
        return refuse(err, &node->span,
                      "this is no time; write one in single quotes, as in '2024-03-01', or put "
                      "time() around a fact that holds one");
    struct expr *time = expr_around(&theta->arena, EXPR_TIME, TYPE_NUMBER, node, err);
    if (time) {
        time->scale = scale_of(theta, node->sides);
        set_dimension(time, DIMENSION_TIME, node->sides, 0);
    }
    return time;
}

bool need_fixed_length(const struct expr *node, struct error *err)
{
    return !(node->parts & 1U << PART_MONTHS) ||
           fail_at(err, &node->span,
                   "months and years differ in length, so they can only be added to a time, as in "
                   "r.te >= r.ts + INTERVAL '1 month'; or give the length in days");
}
