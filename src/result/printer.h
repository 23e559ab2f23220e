/* The last stage: windows to lines of delimited text, which go to the relay. */
#ifndef TPJOIN_RESULT_PRINTER_H
#define TPJOIN_RESULT_PRINTER_H

#include "base/meter.h"
#include "base/relay.h"
#include "result/correlated.h"
#include "time/time.h"

/* Which windows become lines, and how. */
struct line_style {
    enum operation operation;
    enum side outer_side;
    unsigned kinds; /* a set of enum window_kind */
    enum notation notation;
    double epsilon, min_p;
    bool keep_zero;
    int precision;
    enum time_kind times;
    char delimiter;
    struct text no_s; /* the empty cells of a missing row of S; padded */
    bool picture;     /* add the cells of enum picture_cell */
};

struct spelled_time {
    decimal time;
    size_t len;
    char text[TIME_TEXT_MAX + PADDING];
};

/* One thread's. A failure fills `err`, after which nothing more reaches the relay. */
struct printer {
    struct line_style style;
    const struct signs *signs;
    enum connective negating; /* how a negating window's rows combine */
    decimal from, until;      /* a window that starts outside these is another task's */
    struct buffer lines;
    struct spelled_time times[2]; /* the last line's, which the next one mostly shares */
    size_t start;                 /* which of them was its start */
    size_t flush_size;
    uint64_t flushed; /* bytes of this task */
    struct relay *relay;
    uint64_t ticket;
    struct untangler untangler;
    struct buffer scratch;
    struct window_counts counts;
    struct error *err;
};

void printer_init(struct printer *printer, const struct line_style *style, struct relay *relay,
                  size_t flush_size, struct error *err);
void printer_free(struct printer *printer);

/* A task's windows are printed between these two. printer_end_task returns their size in bytes. */
void printer_begin_task(struct printer *printer, uint64_t ticket, decimal from, decimal until);
uint64_t printer_end_task(struct printer *printer);

void printer_print(struct printer *printer, const struct window *window);

static inline bool printer_wants(const struct printer *printer, enum window_kind kind)
{
    return printer->style.kinds & kind;
}

#endif
