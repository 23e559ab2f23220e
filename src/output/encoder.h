/* The last consumer: it has a format encode each result row, and helps it to spell the cells. */
#ifndef TPJOIN_OUTPUT_ENCODER_H
#define TPJOIN_OUTPUT_ENCODER_H

#include "base/digits.h"
#include "base/relay.h"
#include "output/format.h"

struct spelled_time {
    decimal time;
    size_t len;
    char text[TIME_TEXT_MAX + PADDING];
};

/* One thread's. */
struct encoder {
    struct row_consumer consumer; /* first, so that its address is the encoder's */
    struct document document;
    struct task_output *output;
    const struct signs *signs;
    struct spelled_time times[2]; /* the last row's, which the next one mostly shares */
    size_t start;                 /* which of them was its start */
    struct buffer spelled;        /* the cells that are no facts */
    struct buffer scratch;        /* the format's */
    uint64_t written;
    struct text cells[];
};

/* After the format's begin. NULL after a failure. All failures go to the output's error. */
struct row_consumer *encoder_open(const struct document *document, struct task_output *output);

/* The text of each column, padded, until the next call. Only for a format with no delimiter. NULL
 * if memory is short, which the encoder reports. */
const struct text *encoder_cells(struct encoder *encoder, const struct result_row *row);

static ALWAYS_INLINE char *spell_time(char *out, decimal time, const struct document *document)
{
    if (document->times == TIME_NUMBER && decimal_fraction(time) == 0 && decimal_floor(time) >= 0)
        return put_unsigned(out, (uint64_t)decimal_floor(time));
    return document->zone ? put_local_time(out, time, document->zone)
                          : put_time(out, time, document->times);
}

static ALWAYS_INLINE void respell(struct spelled_time *last, decimal time,
                                  const struct document *document)
{
    if (last->time != time) {
        last->time = time;
        last->len = (size_t)(spell_time(last->text, time, document) - last->text);
    }
}

/* The times are spelled well before their use, since bytes that were just written are slow to copy.
 */
static ALWAYS_INLINE void encoder_spell_times(struct encoder *encoder, const struct result_row *row,
                                              unsigned roles)
{
    struct spelled_time *times = encoder->times;
    size_t start = encoder->start;
    if (!(roles & TIME_ROLES))
        return;
    if (times[!start].time == row->window->ts)
        encoder->start = start = !start;
    else
        respell(&times[start], row->window->ts, &encoder->document);
    if (roles & ROLE(END))
        respell(&times[!start], row->window->te, &encoder->document);
}

/* A format's own consume stands between these two. */
static inline struct encoder *encoder_begin_row(struct row_consumer *self,
                                                const struct result_row *row)
{
    struct encoder *encoder = (struct encoder *)self;
    encoder_spell_times(encoder, row, encoder->document.roles);
    return encoder;
}

static inline void encoder_end_row(struct encoder *encoder)
{
    encoder->written++;
    if (encoder->output->bytes.len >= encoder->output->flush_size)
        task_output_flush(encoder->output);
}

static inline char window_letter(enum window_kind kind)
{
    return (char)(kind == WINDOW_UNMATCHED ? 'U' : kind == WINDOW_OVERLAPPING ? 'O' : 'N');
}

/* The most bytes that a row's cells take, but for its facts, its figures and its rows' lineages. */
enum { OWN_CELLS_MAX = CONCATENATION_TEXT_EXTRA + 2 * TIME_TEXT_MAX + CHANCE_TEXT_MAX + 32 };

/* What those lineages take, and in *odd whether a cell with them may need quotes. */
static inline size_t lineage_text_max(const struct result_row *row, unsigned roles, bool *odd)
{
    if (!(roles & LINEAGE_ROLES))
        return 0;
    return disjunction_text_max(row->lineage.a, odd) + disjunction_text_max(row->lineage.b, odd);
}

static inline struct text figures_of(const struct result_row *row, unsigned roles)
{
    return roles & FIGURE_ROLES ? row->figures : TEXT("");
}

/* The row's start (0) or end (1), as padded text. */
static inline struct text encoder_time(const struct encoder *encoder, size_t bound)
{
    const struct spelled_time *spelled = &encoder->times[encoder->start ^ bound];
    return (struct text){spelled->text, spelled->len};
}

#endif
