/* The scanner's supply of text, from a source or from memory, with look-ahead and putting back. */
#ifndef TPJOIN_CSV_FEED_H
#define TPJOIN_CSV_FEED_H

#include "csv/source.h"

/* DOS programs end a file with these. A view that ends the text leaves them out. */
enum { CONTROL_Z = 0x1A };

enum sequel {
    SEQUEL_MORE, /* more text may follow */
    SEQUEL_CUT,  /* the text goes on, but the rest is not to be had */
    SEQUEL_END,  /* the text ends here */
};

/* The next stretch of text. It is shorter than was asked for only if there is no more to be had,
 * so it never depends on how reads are split. */
struct view {
    struct text text;
    enum sequel sequel;
};

struct feed {
    struct source *source;
    struct text ahead;  /* comes before the source's text; ends `held`, or is the caller's */
    enum sequel sequel; /* what follows `ahead` */
    struct buffer held;
    bool can_rewind;      /* the last feed_take took from `ahead` alone */
    struct error failure; /* why the source was cut, or ERROR_NONE */
};

void feed_free(struct feed *feed);

/* At most how many bytes feed_take would give for `size`. */
size_t feed_bound(const struct feed *feed, size_t size);
/* Moves `size` bytes to `to`. */
struct view feed_take(struct feed *feed, char *to, size_t size);
/* Returns the last bytes that feed_take has just given. False if memory ran out. */
bool feed_put_back(struct feed *feed, struct text tail);

/* Shows `size` bytes, until the next call, without consuming them. False if memory ran out. */
bool feed_peek(struct feed *feed, size_t size, struct view *view);
/* Consumes bytes that feed_peek has shown. */
void feed_drop(struct feed *feed, size_t count);

#endif
