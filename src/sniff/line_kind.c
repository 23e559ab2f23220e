/* A row that is skipped is lost without a word, so whatever could be a damaged row is a bad row. */
#include "sniff/line_kind.h"

#include "csv/barred.h"
#include "csv/lines.h"
#include "sniff/columns.h"
#include "sniff/vocabulary.h"
#include "time/interval_style.h"

struct line {
    const struct input_layout *layout;
    const struct csv_record *record;
    const struct text *cells;
    const struct file_top *top;
};

/* It has a cell for every name, and no more values. */
static bool fills_table(struct line line)
{
    const struct input_layout *layout = line.layout;
    return line.record->count >= cells_reach(layout->names, layout->header_width) &&
           cells_reach(line.cells, line.record->count) <= layout->header_width;
}

static bool bound_is(struct line line, bool (*test)(struct text cell))
{
    const size_t columns[] = {line.layout->roles.first, line.layout->second_cell};
    for (size_t i = 0; i < COUNT_OF(columns); i++)
        if (columns[i] < line.record->count && test(trimmed(line.cells[columns[i]])))
            return true;
    return false;
}

/* A time in the user's own format may look like anything with a digit. */
static bool has_time(struct line line)
{
    return bound_is(line, interval_looks_like_time) ||
           (line.layout->intervals->times.format_text && fills_table(line) &&
            bound_is(line, has_digit));
}

/* Whether two words of the line are times, under any delimiter. */
static bool holds_two_times(struct text raw)
{
    size_t times = 0;
    while (raw.len > 0 && times < 2) {
        struct text word = {raw.ptr, 0};
        while (word.len < raw.len && !text_holds(TEXT(" \t,;|"), raw.ptr[word.len]))
            word.len++;
        times += interval_looks_like_time(word);
        drop_bytes(&raw, smaller(word.len + 1, raw.len));
    }
    return times == 2;
}

bool starts_as_bed_header(struct text line)
{
    return (starts_with(line, TEXT("track ")) && text_holds(line, '=')) ||
           starts_with(line, TEXT("browser "));
}

/* The lines of BED's header may have any number of words. */
static bool is_of_bed(struct line line)
{
    return starts_as_bed_header(line.record->raw) &&
           (*line.record->raw.ptr == 't' || line.record->count == 1 ||
            line.layout->dialect.delimiter == DELIMITER_BLANK);
}

/* In a folder, a first line that does not fit is a damaged row, unless the lead has titles too. */
static bool may_have_titles(struct line line)
{
    const struct file_top *lead = &line.layout->tops[line.layout->lead];
    return line.top == lead || lead->has_titles;
}

static bool is_preamble(struct line line)
{
    return !has_time(line) &&
           (is_of_bed(line) || (may_have_titles(line) && !line.record->broken &&
                                !fills_table(line) && !holds_two_times(line.record->raw)));
}

static bool is_rule(struct line line)
{
    const struct dialect *dialect = &line.layout->dialect;
    struct text raw = line.record->raw;
    bool at_top = line.record->line == line.top->first_line;
    /* Without times, lone dashes are a row of missing values. */
    if (line.layout->roles.form == INTERVAL_NONE && !(at_top && dialect->rows.barred) &&
        !memmem(raw.ptr, raw.len, "--", 2) && !memmem(raw.ptr, raw.len, "==", 2))
        return false;
    return (at_top || dialect->rows.barred) && is_rule_line(raw, dialect->delimiter);
}

/* Digits and marks, as in 2024-13-45. */
static bool is_damaged_time(struct text cell)
{
    for (size_t i = 0; i < cell.len; i++)
        if (ascii_is_letter(cell.ptr[i]) && cell.ptr[i] != 'T' && cell.ptr[i] != 'Z')
            return false;
    return has_digit(cell);
}

/* Whether the bounds are times if the cells are counted from the right, as they are after a fact
 * whose delimiters were not quoted. */
static bool has_shifted_times(struct line line)
{
    const struct input_layout *layout = line.layout;
    if (line.record->count <= layout->header_width)
        return false;
    const struct text *cells = line.cells + (line.record->count - layout->header_width);
    struct text second = trimmed(cells[layout->second_cell]);
    return interval_looks_like_time(trimmed(cells[layout->roles.first])) &&
           (second.len == 0 || interval_looks_like_time(second));
}

/* No time starts with #. But spreadsheets write #N/A, #NV or ####### for a value, so only a time
 * after the # shows that a whole row was commented out. */
static bool is_comment_in_bound(struct line line, struct text first)
{
    const struct roles *roles = &line.layout->roles;
    size_t other = roles->first == 0 ? line.layout->second_cell : roles->first;
    struct text rest = first;
    while (char_take(&rest, '#'))
        continue;
    if (!fills_table(line) || other >= line.record->count || first.len == 1 ||
        (rest.len > 0 && *rest.ptr == ' ') || interval_looks_like_time(rest))
        return true;
    struct text cell = trimmed(line.cells[other]);
    bool has_values = cells_reach(line.cells, line.record->count) > 1;
    bool is_word = !text_is_null(cell, line.layout->options->nulls) && *cell.ptr != '#' &&
                   !has_digit(cell) && !infinity_in(cell);
    return !has_values || (other != 0 && is_word);
}

/* Without times, whatever fills the table is a row, unless it lacks the probability. */
static bool is_timeless_comment(struct line line, bool plainly)
{
    size_t prob = line.layout->roles.prob;
    if (!fills_table(line))
        return plainly || line.record->count == 1;
    return plainly && prob < line.record->count && !has_digit(line.cells[prob]);
}

/* Ids and colours start with # too, but seldom with "# " or "##". */
static bool is_comment(struct line line)
{
    const struct input_layout *layout = line.layout;
    struct text first = line.record->broken ? trimmed(line.record->raw) : line.cells[0];
    if (!starts_with(first, TEXT("#")))
        return false;
    bool plainly = first.len == 1 || first.ptr[1] == ' ' || first.ptr[1] == '#';
    if (line.record->broken)
        return plainly;
    if (layout->roles.form == INTERVAL_NONE)
        return is_timeless_comment(line, plainly);
    if (layout->dialect.delimiter == DELIMITER_BLANK && plainly) /* its words are no cells */
        return !fills_table(line) || layout->roles.first >= line.record->count ||
               !interval_looks_like_time(line.cells[layout->roles.first]) ||
               layout->roles.second == 0;
    if (layout->roles.first == 0 || layout->roles.second == 0)
        return is_comment_in_bound(line, first);
    if (has_shifted_times(line))
        return false;
    if (plainly)
        return !(fills_table(line) && (has_time(line) || bound_is(line, is_damaged_time)));
    return !has_time(line) &&
           !(fills_table(line) && (has_digit(first) || bound_is(line, has_digit))) &&
           !(layout->hash_rows && line.record->count > 1);
}

/* As psql, sqlcmd, mysql and SQL*Plus write it. */
static bool is_count(struct line line, uint64_t *count)
{
    if (line.layout->roles.form == INTERVAL_NONE && fills_table(line) &&
        cells_reach(line.cells, line.record->count) > 1)
        return false;
    struct text text = trimmed(line.record->raw);
    while (text.len > 0 && text.ptr[text.len - 1] == line.layout->dialect.delimiter)
        text.len--;
    bool bracketed = char_take(&text, '(');
    struct text digits = digits_take(&text);
    if (digits.len == 0 || digits.len > WORD_DIGITS_MAX || !take_word(&text, " row"))
        return false;
    *count = digits_value(digits);
    if (!take_word(&text, "s"))
        take_word(&text, "(s)");
    if (bracketed)
        return text_equal(text, TEXT(")")) || text_equal(text, TEXT(" affected)"));
    return starts_with(text, TEXT(" in set")) || text_equal(text, TEXT(" selected."));
}

/* Most rows show at a glance that they are none of those: they start with a word or a number, and
 * if that could be a count, no space follows it. */
static bool is_plain_row(struct line line)
{
    struct text raw = line.record->raw;
    if (line.record->line < line.top->rows_line)
        return false;
    size_t digits = digits_take(&raw).len;
    return raw.len > 0 && (digits > 0 ? *raw.ptr != ' ' : ascii_is_letter(*raw.ptr));
}

enum line_kind line_kind_of(const struct input_layout *layout, const struct csv_batch *batch,
                            const struct csv_record *record, uint64_t *count)
{
    struct line line = {layout, record, batch->cells + record->first,
                        &layout->tops[file_of_line(record->line)]};
    enum line_kind kind = LINE_ROW;
    if (is_plain_row(line))
        return kind;
    if (is_comment(line))
        kind = LINE_COMMENT;
    else if (is_rule(line) || text_equal(record->raw, TEXT("```")))
        kind = LINE_RULE;
    else if (record->line < line.top->rows_line && is_preamble(line))
        kind = LINE_PREAMBLE;
    else if (is_count(line, count))
        kind = LINE_COUNT;
    /* A quote in it may have swallowed rows. */
    return kind != LINE_ROW && count_line_ends(record->raw) == 0 ? kind : LINE_ROW;
}

enum line_kind line_kind_learn(struct input_layout *layout, const struct csv_batch *batch,
                               const struct csv_record *record)
{
    struct file_top *top = &layout->tops[file_of_line(record->line)];
    bool above_rows = layout->options->no_header && !top->has_rows;
    if (top->first_line == 0)
        top->first_line = record->line;
    if (above_rows)
        top->rows_line = record->line + 1;
    enum line_kind kind = line_kind_of(layout, batch, record, &(uint64_t){0});
    if (above_rows && kind == LINE_ROW)
        top->rows_line = record->line;
    top->has_titles |= kind == LINE_PREAMBLE && !starts_as_bed_header(record->raw);
    top->has_rows |= kind == LINE_ROW;
    return kind;
}
