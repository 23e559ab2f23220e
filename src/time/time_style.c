/* Three things are guessed from the sample, and only on evidence:
 *
 *   the kind of time   by majority, so that a stray cell is a bad row and not the rule
 *   the date order     from a number past 12
 *   the decimal mark   from a number with a single reading, such as 1,5 or 1.234.567; only one of
 *                      the second sort lets the other mark part thousands
 *
 * Where the sample is silent, a later cell is read only if it has a single reading. */
#include "time/time_style.h"

#include "time/spelling.h"

bool time_style_init(struct time_style *style, const char *format, struct error *err)
{
    style->orders = ORDER_EITHER;
    style->mark = style->commas_allowed ? 0 : '.';
    if (!format)
        return true;
    if (format_is(format, COMMA_FORMAT) || format_is(format, POINT_FORMAT)) {
        style->mark = format_is(format, COMMA_FORMAT) ? ',' : '.';
        style->groups = true;
        return true;
    }
    if (counting_find(format, &style->counting)) {
        style->counting_text = format;
        return true;
    }
    style->format_text = format;
    return time_format_compile(format, &style->format, err);
}

unsigned time_style_family(const struct time_style *style, unsigned kinds)
{
    const unsigned calendar = TIME_DATE | TIME_STAMP | TIME_ZONED;
    unsigned family = time_family(kinds);
    return style->has_zone && family & calendar ? calendar : family;
}

static void bear_witness(struct witness *witness, struct text cell, uint64_t line)
{
    if (witness->count++ == 0) {
        witness->line = line;
        witness->cell = show(cell);
    }
}

static void see(struct time_style *style, enum clue clue, struct text cell, uint64_t line)
{
    bear_witness(&style->seen[clue], cell, line);
}

static void learn_mark(struct time_style *style, struct text cell, uint64_t line)
{
    if (style->mark)
        return;
    char mark = mark_in(cell);
    if (mark && number_is_doubtful(cell, mark))
        see(style, mark == ',' ? CLUE_DOUBTFUL_COMMA : CLUE_DOUBTFUL_POINT, cell, line);
    else if (mark)
        see(style, mark == ',' ? CLUE_COMMA : CLUE_POINT, cell, line);
}

/* Learns from a number that has this decimal mark if the other parts its thousands. */
static bool learn_groups(struct time_style *style, struct text cell, char mark, uint64_t line,
                         decimal *out)
{
    decimal rival = 0;
    if (style->mark == other_mark(mark) || number_read(cell, mark, true, out) != DECIMAL_OK)
        return false;
    if (number_read(cell, other_mark(mark), false, &rival) != DECIMAL_OK) {
        see(style, mark == ',' ? CLUE_COMMA : CLUE_POINT, cell, line);
        see(style, mark == ',' ? CLUE_POINT_GROUPS : CLUE_COMMA_GROUPS, cell, line);
    }
    return true;
}

static bool learn_number(struct time_style *style, struct text cell, uint64_t line, decimal *out)
{
    if (number_read(cell, likely_mark(style, cell), style->groups, out) != DECIMAL_OK)
        return learn_groups(style, cell, '.', line, out) ||
               learn_groups(style, cell, ',', line, out);
    learn_mark(style, cell, line);
    return true;
}

static void learn_fraction(struct time_style *style, struct text cell, uint64_t line)
{
    bool doubtful = !style->mark && number_is_doubtful(cell, likely_mark(style, cell));
    see(style, doubtful ? CLUE_DOUBTFUL_FRACTION : CLUE_FRACTION, cell, line);
}

bool time_style_learn_spelling(struct time_style *style, struct text cell, uint64_t line,
                               struct moment *out)
{
    decimal number = 0;
    if (style->format_text)
        return time_format_read(&style->format, cell, out);
    if (!style->counting_text && spelling_read_iso(cell, out))
        return true;
    if (learn_number(style, cell, line, &number))
        return counting_read(style->counting, number, out);
    unsigned orders = style->counting_text ? 0 : spelling_read(cell, ORDER_EITHER, out);
    if (orders == ORDER_EITHER)
        see(style, CLUE_EITHER_FIRST, cell, line);
    else if (orders != ORDER_PLAIN && orders != 0)
        see(style, orders == ORDER_DAY_FIRST ? CLUE_DAY_FIRST : CLUE_MONTH_FIRST, cell, line);
    return orders != 0;
}

void time_style_learn_kind(struct time_style *style, enum time_kind kind, struct text cell,
                           uint64_t line)
{
    see(style, (enum clue)__builtin_ctz(kind), cell, line);
}

static void learn_look(struct time_style *style, struct text cell, enum look look, bool is_end,
                       uint64_t line)
{
    bear_witness(&style->looks[look], cell, line);
    if (look != LOOK_PACKED_DATE && (look != LOOK_PACKED_NEVER || !is_end))
        see(style, CLUE_NO_PACKED_DATE, cell, line);
}

__attribute__((noinline)) static bool learn_any(struct time_style *style, struct text cell,
                                                bool is_end, uint64_t line)
{
    struct moment moment;
    if (!time_style_learn_spelling(style, cell, line, &moment))
        return false;
    time_style_learn_kind(style, moment.kind, cell, line);
    if (moment.kind == TIME_CLOCK && is_two_part_clock(cell))
        see(style, CLUE_TWO_PARTS, cell, line);
    if (moment.kind != TIME_NUMBER)
        return true;
    bool whole = decimal_fraction(moment.local) == 0;
    size_t width = 0;
    for (int64_t rest = decimal_floor(moment.local); whole && rest > 0; rest /= 10)
        width++;
    learn_look(style, cell, look_of(decimal_floor(moment.local), width), is_end, line);
    if (!whole)
        learn_fraction(style, cell, line);
    return true;
}

/* The sample is most of a small input, so plain integers take a short cut. */
bool time_style_learn(struct time_style *style, struct text cell, bool is_end, uint64_t line)
{
    uint64_t number = 0;
    if (style->format_text || style->counting != COUNTING_NONE || cell.len == 0 ||
        cell.len >= WORD_DIGITS_MAX || !digits_read(cell, &number))
        return learn_any(style, cell, is_end, line);
    see(style, CLUE_NUMBER, cell, line);
    learn_look(style, cell, look_of((int64_t)number, cell.len), is_end, line);
    return true;
}

bool time_style_learn_length(struct time_style *style, struct text cell, uint64_t line,
                             struct length *out)
{
    *out = (struct length){.bare = true};
    if (learn_number(style, cell, line, &out->amount))
        return decimal_floor(out->amount) >= 0;
    if (!length_parse(cell, likely_mark(style, cell), out))
        return false;
    if (*cell.ptr != 'P') /* an ISO duration has a point in any country */
        learn_mark(style, cell, line);
    return true;
}

/* Of two families with as many cells, the one that came first wins. */
void time_style_tally(struct time_style *style)
{
    uint64_t best_count = 0;
    uint64_t best_line = 0;
    style->allowed_kinds = ~0U;
    for (unsigned clue = CLUE_NUMBER; clue <= CLUE_ZONED; clue++) {
        unsigned family = time_style_family(style, 1U << clue);
        unsigned kinds = 0;
        uint64_t count = 0;
        for (unsigned other = CLUE_NUMBER; other <= CLUE_ZONED; other++) {
            if (family & 1U << other && style->seen[other].count > 0) {
                kinds |= 1U << other;
                count += style->seen[other].count;
            }
        }
        uint64_t line = style->seen[clue].line;
        if (kinds & 1U << clue &&
            (count > best_count || (count == best_count && line < best_line))) {
            best_count = count;
            best_line = line;
            style->kinds = kinds;
            style->allowed_kinds = family;
        }
    }
}

void time_style_take_packed(struct time_style *style)
{
    struct witness *numbers = &style->seen[CLUE_NUMBER];
    struct witness *dates = &style->seen[CLUE_DATE];
    uint64_t count = numbers->count + dates->count;
    if (dates->count == 0)
        *dates = *numbers;
    dates->count = count;
    numbers->count = 0;
    style->counting = COUNTING_PACKED;
    time_style_tally(style);
}

static bool settle_order(struct time_style *style, uint64_t *line, struct error *err)
{
    const struct witness *day = &style->seen[CLUE_DAY_FIRST];
    const struct witness *month = &style->seen[CLUE_MONTH_FIRST];
    const struct witness *either = &style->seen[CLUE_EITHER_FIRST];
    if (style->kinds & (TIME_NUMBER | TIME_CLOCK))
        return true;
    if (day->count > 0 && month->count > 0) {
        const struct witness *early = day->line <= month->line ? day : month;
        const struct witness *late = early == day ? month : day;
        *line = late->line;
        return fail(err, "'%s' has day and month in another order than '%s' in %s; %s",
                    late->cell.text, early->cell.text, show_line(style->folder, early->line).text,
                    ORDER_ADVICE);
    }
    if (day->count > 0 || month->count > 0) {
        style->orders = day->count > 0 ? ORDER_DAY_FIRST : ORDER_MONTH_FIRST;
    } else if (either->count > 0) {
        *line = either->line;
        return fail(err, ORDER_UNKNOWN, either->cell.text, ORDER_ADVICE);
    }
    return true;
}

bool fail_doubtful_mark(const char *cell, struct error *err)
{
    return fail(err, "nothing shows whether the mark in '%s' parts decimals or thousands; %s", cell,
                MARK_ADVICE);
}

static bool settle_mark(struct time_style *style, uint64_t *line, struct error *err)
{
    const struct witness *seen = style->seen;
    if (style->mark)
        return true;
    bool points = seen[CLUE_POINT].count > seen[CLUE_COMMA].count;
    bool commas = !points && (seen[CLUE_COMMA].count > 0 || style->commas_elsewhere);
    const struct witness *doubt = &seen[CLUE_DOUBTFUL_COMMA];
    if (doubt->count == 0 && style->points_doubted)
        doubt = &seen[CLUE_DOUBTFUL_POINT];
    if (!points && !commas && doubt->count > 0) {
        *line = doubt->line;
        return fail_doubtful_mark(doubt->cell.text, err);
    }
    if (commas)
        style->mark = ',';
    else if (points || seen[CLUE_DOUBTFUL_POINT].count > 0)
        style->mark = '.';
    return true;
}

/* With the mark settled, so is what 1.234 and 1,234 are. */
static void settle_groups(struct time_style *style)
{
    struct witness *seen = style->seen;
    bool comma = style->mark == ',';
    style->groups |= seen[comma ? CLUE_POINT_GROUPS : CLUE_COMMA_GROUPS].count > 0;
    if (seen[CLUE_FRACTION].count == 0 &&
        seen[comma ? CLUE_DOUBTFUL_COMMA : CLUE_DOUBTFUL_POINT].count > 0)
        seen[CLUE_FRACTION] = seen[CLUE_DOUBTFUL_FRACTION];
}

bool time_style_settle(struct time_style *style, uint64_t *line, struct error *err)
{
    time_style_tally(style);
    if (!settle_order(style, line, err) || !settle_mark(style, line, err))
        return false;
    settle_groups(style);
    return true;
}

void time_style_explain(const struct time_style *style, struct buffer *out)
{
    unsigned kinds = style->kinds;
    if (kinds == TIME_NUMBER && style->seen[CLUE_FRACTION].count == 0)
        buffer_append(out, TEXT("integers"));
    else
        buffer_printf(out, "%s", kinds ? time_kinds_name(kinds) : "none in the sample");
    if (kinds & TIME_STAMP && kinds & TIME_DATE)
        buffer_append(out, TEXT(", and dates"));
    if (kinds & TIME_ZONED && kinds != TIME_ZONED)
        buffer_append(out, TEXT(", and timestamps with a zone"));
    const char *given = style->format_text ? style->format_text : style->counting_text;
    if (given)
        buffer_printf(out, ", written '%s'", show(text_of(given)).text);
    if (style->orders != ORDER_EITHER)
        buffer_printf(out, ", %s first", style->orders == ORDER_DAY_FIRST ? "day" : "month");
    if (style->mark == ',' && kinds == TIME_NUMBER)
        buffer_append(out, TEXT(", with decimal commas"));
    if (style->groups && kinds == TIME_NUMBER)
        buffer_printf(out, ", '%c' parts thousands", other_mark(style->mark));
}
