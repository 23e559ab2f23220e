#include "result/printer.h"

#include "base/digits.h"
#include "csv/quote.h"

#include <stdlib.h>

/* The most that a line takes beyond its rows' text. */
enum { LINE_EXTRA = 2 * CONCATENATION_TEXT_EXTRA + 6 * TIME_TEXT_MAX + CHANCE_TEXT_MAX + 64 };

void printer_init(struct printer *printer, const struct line_style *style, struct relay *relay,
                  size_t flush_size, struct error *err)
{
    enum operation operation = style->operation;
    *printer = (struct printer){.style = *style,
                                .signs = signs_of(style->notation),
                                .negating = CONNECT_AND_NOT,
                                .times = {{.time = DECIMAL_INFINITY}, {.time = DECIMAL_INFINITY}},
                                .flush_size = flush_size,
                                .relay = relay,
                                .untangler.epsilon = style->epsilon,
                                .err = err};
    if (operation == OP_SEMI || operation == OP_INTERSECT)
        printer->negating = CONNECT_AND;
    if (operation == OP_UNION || operation == OP_PROJECT)
        printer->negating = CONNECT_OR;
}

void printer_free(struct printer *printer)
{
    buffer_free(&printer->lines);
    buffer_free(&printer->scratch);
    untangler_free(&printer->untangler);
}

void printer_begin_task(struct printer *printer, uint64_t ticket, decimal from, decimal until)
{
    printer->ticket = ticket;
    printer->from = from;
    printer->until = until;
    printer->flushed = 0;
}

uint64_t printer_end_task(struct printer *printer)
{
    uint64_t size = printer->flushed + printer->lines.len;
    if (printer->err->kind == ERROR_NONE)
        relay_finish(printer->relay, printer->ticket, &printer->lines);
    else
        relay_fail(printer->relay, printer->ticket, printer->err);
    return size;
}

static __attribute__((noinline)) void flush(struct printer *printer)
{
    printer->flushed += printer->lines.len;
    if (printer->err->kind == ERROR_NONE)
        relay_flush(printer->relay, printer->ticket, &printer->lines);
    buffer_clear(&printer->lines);
    /* The relay has the error to report. This one only stops the thread. */
    if (relay_failed(printer->relay))
        printer->err->kind = ERROR_QUIET;
}

/* A window on its way to becoming a line. */
struct line {
    const struct window *window;
    struct disjunct outer, inner;
    struct concatenation formula;
    struct chance chance;
    struct text r_facts, s_facts;
};

/* Returns whether the formula's rows surely share no variable. */
static inline bool make_formula(const struct printer *printer, struct line *line)
{
    const struct window *window = line->window;
    struct concatenation *formula = &line->formula;
    line->outer.row = window->outer;
    formula->a = (struct disjunction){.first = &line->outer, .count = 1};
    switch (window->kind) {
    case WINDOW_UNMATCHED:
        formula->connective = CONNECT_AND_NOT;
        formula->b = (struct disjunction){.count = 0};
        return true;
    case WINDOW_OVERLAPPING: /* R's row comes first, whichever side is the outer */
        line->outer.row = printer->style.outer_side == SIDE_R ? window->outer : window->inner;
        line->inner.row = printer->style.outer_side == SIDE_R ? window->inner : window->outer;
        formula->connective = CONNECT_AND;
        formula->b = (struct disjunction){.first = &line->inner, .count = 1};
        return rows_independent(window->outer, window->inner);
    default:
        formula->connective = printer->negating;
        if (!window->outer)
            formula->a = window->active[BRANCH_A];
        formula->b = window->active[BRANCH_B];
        return window->independent;
    }
}

static inline void find_facts(const struct printer *printer, struct line *line)
{
    const struct row *first =
        (line->formula.a.count ? line->formula.a : line->formula.b).first->row;
    line->r_facts = row_facts(first);
    line->s_facts = printer->style.no_s;
    if (line->window->kind == WINDOW_OVERLAPPING) {
        line->s_facts = row_facts(line->inner.row);
    } else if (printer->style.outer_side == SIDE_S) {
        line->r_facts = row_stand_in(first);
        line->s_facts = row_facts(first);
    }
}

/* --min-p goes by the printed p, which only a p close to it can round across. */
static __attribute__((noinline)) bool reaches_min_p(const struct line_style *style,
                                                    struct chance chance)
{
    double margin = style->precision >= CHANCE_DIGITS ? 1e-9 : 0.6;
    bool close = chance.p > style->min_p * (1 - margin) && chance.p * (1 - margin) < style->min_p;
    if (!close && chance.p > 1e-299)
        return chance.p > style->min_p;
    char printed[CHANCE_TEXT_MAX + PADDING];
    *put_chance(printed, chance, style->precision) = '\0';
    return strtod(printed, NULL) >= style->min_p;
}

static inline bool is_kept(const struct line_style *style, struct chance chance)
{
    return (chance.p > 0 || style->keep_zero) &&
           (style->min_p == 0 || reaches_min_p(style, chance));
}

static __attribute__((noinline)) char *quote_in_place(struct printer *printer, char *start,
                                                      char *end)
{
    buffer_clear(&printer->scratch);
    buffer_append(&printer->scratch, (struct text){start, (size_t)(end - start)});
    if (printer->scratch.failed)
        fail_memory(printer->err);
    return put_cell(start, buffer_text(&printer->scratch), printer->style.delimiter);
}

/* Ends the lineage cell that was written from `start` to `end`. */
static inline char *end_lineage(struct printer *printer, char *start, char *end, bool odd)
{
    if (odd)
        end = quote_in_place(printer, start, end);
    *end = printer->style.delimiter;
    return end + 1;
}

static inline char *put_lineages(struct printer *printer, char *out,
                                 const struct concatenation *formula, bool odd)
{
    const struct signs *signs = printer->signs;
    if (printer->style.operation != OP_WINDOWS)
        return end_lineage(printer, out, put_concatenation(out, formula, signs), odd);
    out = end_lineage(printer, out, put_disjunction(out, formula->a, signs), odd);
    return end_lineage(printer, out, put_disjunction(out, formula->b, signs), odd);
}

static char kind_letter(enum window_kind kind)
{
    return (char)(kind == WINDOW_UNMATCHED ? 'U' : kind == WINDOW_OVERLAPPING ? 'O' : 'N');
}

static __attribute__((noinline)) char *put_picture(char *out, const struct line_style *style,
                                                   const struct window *window)
{
    const struct row *outer = window->outer;
    *out++ = ',';
    *out++ = (char)(!outer ? 'M' : style->operation == OP_SEMI ? 'S' : kind_letter(window->kind));
    *out++ = ',';
    if (outer) {
        *out++ = "rs"[style->outer_side];
        out = put_unsigned(out, outer->number);
    }
    *out++ = ',';
    if (outer)
        out = put_cell(out, row_lineage(outer), ',');
    decimal times[] = {outer ? outer->ts : window->ts, outer ? outer->te : window->te, window->ts,
                       window->te};
    for (size_t i = 0; i < COUNT_OF(times); i++) {
        *out++ = ',';
        out = put_time(out, times[i], TIME_NUMBER);
    }
    return out;
}

static inline void respell(struct spelled_time *last, decimal time, enum time_kind kind)
{
    if (last->time != time) {
        last->time = time;
        last->len = (size_t)(put_time(last->text, time, kind) - last->text);
    }
}

/* This comes well before put_interval, since bytes that were just written are slow to copy. */
static inline void spell_interval(struct printer *printer, const struct window *window)
{
    struct spelled_time *times = printer->times;
    printer->start ^= times[!printer->start].time == window->ts;
    respell(&times[printer->start], window->ts, printer->style.times);
    respell(&times[!printer->start], window->te, printer->style.times);
}

static inline char *put_interval(const struct printer *printer, char *out)
{
    const struct spelled_time *start = &printer->times[printer->start];
    const struct spelled_time *end = &printer->times[!printer->start];
    out = put_padded(out, (struct text){start->text, start->len});
    *out++ = printer->style.delimiter;
    return put_padded(out, (struct text){end->text, end->len});
}

static inline void put_line(struct printer *printer, const struct line *line)
{
    const struct line_style *style = &printer->style;
    const struct window *window = line->window;
    bool odd = false;
    size_t lineage_size = 0;
    if (style->notation != NOTATION_NONE || style->picture)
        lineage_size = disjunction_text_max(line->formula.a, &odd) +
                       disjunction_text_max(line->formula.b, &odd);
    size_t copies = odd || style->picture ? 4 : 1; /* quoting may double it, a picture again */
    char *out = buffer_reserve(&printer->lines, line->r_facts.len + line->s_facts.len +
                                                    copies * lineage_size + LINE_EXTRA);
    if (!out) {
        fail_memory(printer->err);
        return;
    }

    if (style->operation == OP_WINDOWS) {
        *out++ = kind_letter(window->kind);
        *out++ = style->delimiter;
    }
    out = put_padded(put_padded(out, line->r_facts), line->s_facts);
    if (style->notation != NOTATION_NONE)
        out = put_lineages(printer, out, &line->formula, odd);
    out = put_interval(printer, out);
    if (style->operation != OP_WINDOWS) {
        *out++ = style->delimiter;
        out = put_chance(out, line->chance, style->precision);
    }
    if (style->picture)
        out = put_picture(out, style, window);
    *out++ = '\n';
    buffer_end_at(&printer->lines, out);
    printer->counts.written++;
    if (printer->lines.len >= printer->flush_size)
        flush(printer);
}

static __attribute__((noinline)) bool untangle_line(struct printer *printer, struct line *line)
{
    if (printer->err->kind != ERROR_NONE)
        return false;
    struct chance *chance = printer->style.operation == OP_WINDOWS ? NULL : &line->chance;
    if (untangle(&printer->untangler, &line->formula, chance, printer->err))
        return true;
    char start[TIME_TEXT_MAX + PADDING];
    *put_time(start, line->window->ts, printer->style.times) = '\0';
    if (printer->err->kind == ERROR_INPUT)
        error_prefix(printer->err, "in the window that starts at %s: ", start);
    return false;
}

static inline void count_window(struct window_counts *counts, const struct window *window)
{
    if (window->kind == WINDOW_OVERLAPPING)
        counts->overlapping++;
    else if (window->kind == WINDOW_UNMATCHED)
        counts->unmatched++;
    else if (window->outer)
        counts->negating++;
    else
        counts->merged++;
}

void printer_print(struct printer *printer, const struct window *window)
{
    if (!printer_wants(printer, window->kind) || window->ts < printer->from ||
        window->ts >= printer->until)
        return;
    struct line line;
    line.window = window;
    bool independent = make_formula(printer, &line);
    const struct concatenation *formula = &line.formula;
    /* A set operation's window may lack a side that the operation needs. */
    if (formula->connective != CONNECT_OR &&
        (formula->a.count == 0 || (formula->b.count == 0 && formula->connective == CONNECT_AND)))
        return;
    count_window(&printer->counts, window);
    spell_interval(printer, window);

    if (independent)
        line.chance = independent_chance(formula);
    else if (!untangle_line(printer, &line))
        return;
    if (printer->style.operation != OP_WINDOWS && !is_kept(&printer->style, line.chance))
        return;
    find_facts(printer, &line);
    put_line(printer, &line);
}
