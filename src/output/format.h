/* What a format must do. The calls, of which all but encode may be NULL:
 *
 *   begin     once, before any row
 *   encode    for each row, on the thread that made it, side by side with other threads
 *   assemble  for what encode wrote, in the order of the result, on one thread at a time
 *   end       once, after the last row
 *   release   after each of those two, for one more piece of what was held back, until it is false
 *
 * A format that encodes a row as its finished bytes, from encoder_cells, has nothing to
 * assemble. Only memory can fail, which a format reports by the `failed` of `out`. */
#ifndef TPJOIN_OUTPUT_FORMAT_H
#define TPJOIN_OUTPUT_FORMAT_H

#include "result/result_row.h"
#include "time/time.h"
#include "time/unit.h"
#include "time/zone.h"

struct column {
    struct text name; /* unique, padded */
    enum column_role role;
};

/* The whole result, as all threads see it. */
struct document {
    const struct format *format;
    const struct column *columns;
    size_t count;
    unsigned roles; /* that the operation has, less those of a lineage that is not wanted */
    enum notation notation;
    enum time_kind times;
    const struct zone *zone; /* on whose clock zoned times are printed; NULL for UTC */
    /* For captions, and NULL if not known: that zone, and what numeric times and totals count. */
    const char *zone_name;
    const struct time_unit *time_unit, *length_unit;
    int precision;
    /* The format's own, which the sink frees: a block from malloc, or NULL, and some text. */
    void *state;
    struct buffer *held;
};

struct encoder;

struct format {
    const char *name;
    const char *suffixes[2];
    char delimiter; /* of ready-made facts (sort/facts.h); 0 for encoder_cells or put_cells */
    void (*begin)(struct document *document, struct buffer *out);
    void (*encode)(struct encoder *encoder, const struct result_row *row, struct buffer *out);
    /* In place of encode, for a format so fast that one more call for each row would show. */
    void (*consume)(struct row_consumer *encoder, const struct result_row *row);
    /* Takes the first row off `encoded`, or returns false if all that is left is finished bytes. */
    bool (*assemble)(struct document *document, struct text *encoded, struct buffer *out);
    void (*end)(struct document *document, struct buffer *out);
    bool (*release)(struct document *document, struct buffer *out);
};

#endif
