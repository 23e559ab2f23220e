#include "summary/fold.h"

#include <stdlib.h>

bool fold_init(struct fold *fold, struct line_printer *printer,
               void (*release)(void *context, const struct summary_line *line), void *context)
{
    *fold = (struct fold){.printer = printer, .release = release, .context = context};
    fold->line.totals =
        allocate(total_count(printer->digest->summary) * sizeof(struct exact_sum), printer->err);
    return fold->line.totals != NULL;
}

void fold_free(struct fold *fold)
{
    free(fold->line.totals);
    buffer_free(&fold->texts);
}

void fold_flush(struct fold *fold)
{
    if (fold->holds)
        fold->release(fold->context, &fold->line);
    fold->holds = false;
}

static struct text put_text(char **out, struct text padded)
{
    struct text copy = {*out, padded.len};
    *out = put_padded(*out, padded);
    return copy;
}

/* Starts a line like this one, but with totals of 0. */
static void hold(struct fold *fold, const struct summary_line *line)
{
    fold_flush(fold);
    struct summary_line *held = &fold->line;
    sums_clear(held->totals, total_count(fold->printer->digest->summary));
    buffer_clear(&fold->texts);
    char *out = buffer_reserve(&fold->texts, line->key.len + line->facts.len + line->figures.len);
    fold->holds = out || fail_memory(fold->printer->err);
    if (!out)
        return;
    held->key = put_text(&out, line->key);
    held->facts = put_text(&out, line->facts);
    held->figures = put_text(&out, line->figures);
    held->ts = line->ts;
    held->te = line->te;
    held->chance = line->chance;
}

static bool print_alike(struct chance a, struct chance b, int digits)
{
    char texts[2][CHANCE_TEXT_MAX + PADDING];
    return (a.p == b.p && a.q == b.q) ||
           text_equal(text_between(texts[0], put_chance(texts[0], a, digits)),
                      text_between(texts[1], put_chance(texts[1], b, digits)));
}

static bool holds_group(const struct fold *fold, struct text key)
{
    return fold->holds && text_equal(fold->line.key, key);
}

void fold_line(struct fold *fold, const struct summary_line *line)
{
    const struct digest *digest = fold->printer->digest;
    struct summary_line *held = &fold->line;
    if (digest->summary->totals) {
        if (held->ts != line->ts || !holds_group(fold, line->key))
            hold(fold, line);
        for (size_t i = 0; i < total_count(digest->summary); i++)
            exact_sum_add_product(&held->totals[i], &line->totals[i], 1);
    } else if (held->te == line->ts && holds_group(fold, line->key) &&
               text_equal(held->figures, line->figures) &&
               print_alike(held->chance, line->chance, digest->rules->precision)) {
        held->te = line->te;
    } else {
        hold(fold, line);
    }
}

/* Holds the line for the bucket of `time`. Without buckets there is one, which spans all time. */
static bool enter_bucket(struct fold *fold, const struct segment *segment, decimal time)
{
    const struct digest *digest = fold->printer->digest;
    if (time < fold->line.te && holds_group(fold, segment->key))
        return true;
    struct time_range bucket = {DECIMAL_MINUS_INFINITY, DECIMAL_INFINITY};
    if (digest->summary->has_buckets &&
        !bucket_around(&digest->summary->buckets, time, digest->rules->times, &bucket))
        return fail(fold->printer->err,
                    "%s: the bucket of %s reaches past all times that can be written; give a "
                    "shorter --every, or cut the rows with --during=FROM,UNTIL",
                    digest->label, show_time(time, digest->rules->times).text);
    hold(fold, &(struct summary_line){segment->key, segment->facts, bucket.first, bucket.last,
                                      .figures = {segment->facts.ptr, 0}});
    return fold->printer->err->kind == ERROR_NONE;
}

static void add_to_totals(struct fold *fold, const struct segment *segment)
{
    const struct digest *digest = fold->printer->digest;
    const struct summary *summary = digest->summary;
    struct exact_sum *totals = fold->line.totals;
    if (segment->ts == DECIMAL_MINUS_INFINITY || segment->te == DECIMAL_INFINITY) {
        error_set(fold->printer->err, ERROR_INPUT,
                  "%s: the result has a row from %s to %s, so " OPEN_BOUND_ADVICE, digest->label,
                  show_time(segment->ts, digest->rules->times).text,
                  show_time(segment->te, digest->rules->times).text);
        return;
    }
    for (decimal ts = segment->ts; ts < segment->te && enter_bucket(fold, segment, ts);
         ts = fold->line.te) {
        fine_count length =
            measure_between(&summary->measure, ts, decimal_min(segment->te, fold->line.te));
        exact_sum_add(&totals[TOTAL_LENGTH], 1, length);
        exact_sum_add(&totals[TOTAL_EXPECTED_LENGTH], segment->chance.p, length);
        for (size_t i = 0; i < summary->sum_count; i++)
            exact_sum_add_product(&totals[TOTAL_OF_SUMS + i], &segment->sums[i], length);
    }
}

void fold_segment(struct fold *fold, const struct segment *segment)
{
    if (fold->printer->digest->summary->totals) {
        add_to_totals(fold, segment);
        return;
    }
    struct summary_line line = line_of(fold->printer, segment);
    fold_line(fold, &line);
}
