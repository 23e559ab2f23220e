/* The readers of times, lengths, formats, zone files, decimals and chances.
 *
 * An input is a zone file, or else lines: a letter for each option, the step, the length, the
 * format, and then cells, two to a row; a + in a cell parts a date from its time of day. Whatever
 * is read must print and read back as itself, and the short cuts must agree with the long way. */
#undef NDEBUG
#include "base/short_chance.h"
#include "time/interval.h"
#include "time/interval_style.h"
#include "time/spelling.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

enum { FLAGS, STEP, LENGTH, FORMAT, CELLS, LINES_MAX = CELLS + 8, SAMPLE_ROWS = 2 };

static void check_reads_back(decimal time, enum time_kind kind)
{
    char text[TIME_TEXT_MAX + PADDING] = "";
    struct text printed = {text, (size_t)(put_time(text, time, kind) - text)};
    assert(printed.len <= TIME_TEXT_MAX);
    if (time == DECIMAL_INFINITY || time == DECIMAL_MINUS_INFINITY)
        return;
    struct moment back = {.kind = TIME_NUMBER};
    bool read = kind == TIME_NUMBER ? decimal_parse(printed, '.', &back.local) == DECIMAL_OK
                                    : spelling_read(printed, 0, &back) == ORDER_PLAIN;
    assert(read && back.kind == kind && moment_instant(&back) == time);
}

static void check_packed_reads_back(decimal time)
{
    char text[TIME_TEXT_MAX + PADDING] = "";
    struct text printed = text_between(text, put_time(text, time, TIME_PACKED));
    struct moment back;
    if (printed.len == 8)
        assert(decimal_parse(printed, '.', &back.local) == DECIMAL_OK &&
               counting_read(COUNTING_PACKED, back.local, &back) && back.local == time);
}

static void split_cells(const struct interval_style *style, const struct text *lines,
                        struct written_time cells[2])
{
    for (size_t i = 0; i < 2; i++) {
        const char *plus = memchr(lines[i].ptr, '+', lines[i].len);
        const char *end = lines[i].ptr + lines[i].len;
        cells[i] = (struct written_time){.cell = lines[i]};
        if (style->options.two_columns && plus)
            cells[i] = (struct written_time){text_between(lines[i].ptr, plus),
                                             text_between(plus + 1, end)};
        else if (style->options.one_date)
            cells[i].clock = (struct text){end, 0};
    }
    if (style->options.one_date)
        cells[1].cell = cells[0].cell;
}

static void check_row(struct interval_style *style, const struct written_time cells[2])
{
    struct interval quick;
    struct interval slow;
    struct error err;
    bool read = interval_read_columns(style, cells, &quick, &err);
    unsigned quick_kinds = style->quick_kinds;
    style->quick_kinds = 0;
    bool read_slowly = interval_read_columns(style, cells, &slow, &err);
    style->quick_kinds = quick_kinds;
    assert(read == read_slowly);
    if (!read) {
        assert(err.kind == ERROR_INPUT && strstr(err.message, "; ") && !strchr(err.message, '\n'));
        return;
    }
    assert(quick.ts == slow.ts && quick.te == slow.te && quick.kinds == slow.kinds);
    assert(quick.ts <= quick.te);
    enum time_kind kind = TIME_NUMBER;
    bool comparable = time_common_kind((unsigned[]){quick.kinds, interval_sample_kinds(style)},
                                       (const char *[]){"row", "sample"}, &kind, &err);
    assert(comparable);
    check_reads_back(quick.ts, kind);
    check_reads_back(quick.te, kind);
    if (kind == TIME_DATE)
        check_packed_reads_back(quick.ts);
}

static void check_chance(struct text cell)
{
    struct chance chance;
    struct chance back;
    bool is_short = short_chance_parse(cell, '.', &back);
    bool valid = chance_parse(cell, '.', &chance);
    assert(!is_short || (valid && back.p == chance.p && back.q == chance.q));
    if (!valid)
        return;
    assert(chance.p >= 0 && chance.q >= 0 && fabs(chance.p + chance.q - 1) < 1e-15);
    struct buffer respelled = {0};
    chance_respell(cell, '.', &respelled);
    bool read = chance_parse(buffer_text(&respelled), '.', &back);
    assert(read && back.p == chance.p && back.q == chance.q);
    buffer_free(&respelled);
    char text[CHANCE_TEXT_MAX + PADDING] = "";
    *put_chance(text, chance, 17) = '\0';
    assert(chance.p < 1e-300 || strtod(text, NULL) == chance.p);
}

/* The unit whose short name follows that letter of the flags, up to a space. */
static const struct time_unit *unit_after(const char *flags, char letter)
{
    const char *at = strchr(flags, letter);
    return at ? unit_find((struct text){at + 1, strcspn(at + 1, " ")}) : NULL;
}

/* As the rules of sniff/ would. */
static void take_guesses(struct interval_style *style, const char *flags)
{
    const struct time_unit *start = unit_after(flags, 'S');
    const struct time_unit *end = unit_after(flags, 'E');
    time_style_tally(&style->times);
    if (style->times.format_text || style->times.counting_text || style->options.two_columns)
        return;
    if (strchr(flags, '8') && style->times.seen[CLUE_NO_PACKED_DATE].count == 0)
        interval_take_packed(style, strchr(flags, 'Z'));
    else if (start && end && units_convertible(start, end))
        interval_take_units(style, start, end);
}

static struct interval_options options_of(const struct text *lines)
{
    static const struct text nulls[] = {{"NA", 2}, {"-1", 2}};
    const char *flags = lines[FLAGS].ptr;
    struct interval_options options = {
        .length = lines[LENGTH].ptr,
        .closed = strchr(flags, 'c') || lines[STEP].len,
        .step = lines[STEP].len ? lines[STEP].ptr : NULL,
        .format = lines[FORMAT].len ? lines[FORMAT].ptr : NULL,
        .nulls = {nulls, strchr(flags, '-') ? 2 : 1},
        .comma_may_be_decimal = strchr(flags, ','),
        .half_open = strchr(flags, 'H'),
        .two_columns = strchr(flags, '+') && !strchr(flags, 'p'),
        .duration_unit = unit_after(flags, 'D'),
    };
    if (strchr(flags, 'p'))
        options.form = INTERVAL_PERIOD;
    else if (strchr(flags, 'd'))
        options.form = lines[LENGTH].len ? INTERVAL_START_ONLY : INTERVAL_START_DURATION;
    options.one_date =
        options.two_columns && options.form == INTERVAL_START_END && strchr(flags, '1');
    if (options.form != INTERVAL_START_DURATION)
        options.duration_unit = NULL;
    if (strchr(flags, 'z'))
        options.zone = strchr(flags, 'A') ? "Pacific/Apia" : "+23:59";
    return options;
}

static void check_rows(const struct text *lines, size_t count)
{
    struct interval_options options = options_of(lines);
    struct error err;
    struct interval_style *style = interval_style_new(&options, &err);
    if (!style)
        return;
    struct written_time cells[2];
    for (size_t i = CELLS; i + 1 < count && i < CELLS + 2 * SAMPLE_ROWS; i += 2) {
        split_cells(style, lines + i, cells);
        interval_learn(style, cells, i);
    }
    take_guesses(style, lines[FLAGS].ptr);
    uint64_t line = 0;
    if (interval_settle(style, &line, &err)) {
        struct buffer words = {0};
        interval_explain(style, &words);
        assert(words.len > 0 && !memchr(words.data, '\n', words.len));
        buffer_free(&words);
        for (size_t i = CELLS; i + 1 < count; i += 2) {
            split_cells(style, lines + i, cells);
            check_row(style, cells);
        }
    }
    interval_style_free(style);
}

static void check_zone(struct text file)
{
    struct zone zone = {0};
    struct error err;
    if (zone_parse(&zone, file, &err)) {
        decimal last = DECIMAL_MINUS_INFINITY;
        for (int64_t local = CALENDAR_START; local < CALENDAR_END; local += INT32_MAX) {
            decimal utc = zone_to_utc(&zone, decimal_make(local, 0));
            assert(utc >= last);
            last = utc;
        }
    }
    zone_free(&zone);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *copy = calloc(size + PADDING, 1);
    assert(copy);
    if (size > 0)
        memcpy(copy, data, size);
    if (strncmp(copy, "TZif", 4) == 0)
        check_zone((struct text){copy, size});
    struct text lines[LINES_MAX];
    size_t count = 0;
    for (char *rest = copy; rest && count < LINES_MAX; count++) {
        lines[count] = text_of(strsep(&rest, "\n"));
        interval_looks_like_time(lines[count]);
        check_chance(lines[count]);
    }
    if (count > CELLS)
        check_rows(lines, count);
    free(copy);
    return 0;
}
