/* Text goes from the source straight into a batch; only the record that a batch's end cuts is put
 * back and copied. A long look-ahead stays here and is handed out piece by piece. */
#include "csv/feed.h"

#include "base/shrink.h"

enum { HELD_SIZE_KEPT = 512 << 10 };

void feed_free(struct feed *feed)
{
    buffer_free(&feed->held);
}

/* A failure only cuts the text, so that the records before it still come out. */
static size_t read_fully(struct feed *feed, char *to, size_t size)
{
    size_t len = 0;
    while (len < size && feed->sequel == SEQUEL_MORE) {
        size_t got = 0;
        if (!source_read(feed->source, to + len, size - len, &got, &feed->failure))
            feed->sequel = SEQUEL_CUT;
        else if (got == 0)
            feed->sequel = SEQUEL_END;
        else
            len += got;
    }
    return len;
}

static struct view view_of(const struct feed *feed, struct text text, bool is_last)
{
    struct view view = {text, is_last ? feed->sequel : SEQUEL_MORE};
    while (view.sequel == SEQUEL_END && view.text.len && text.ptr[view.text.len - 1] == CONTROL_Z)
        view.text.len--;
    return view;
}

size_t feed_bound(const struct feed *feed, size_t size)
{
    return feed->sequel != SEQUEL_MORE && feed->ahead.len < size ? feed->ahead.len : size;
}

struct view feed_take(struct feed *feed, char *to, size_t size)
{
    size_t taken = move_bytes(&feed->ahead, to, size);
    size_t len = taken + read_fully(feed, to + taken, size - taken);
    struct view view = view_of(feed, (struct text){to, len}, feed->ahead.len == 0);
    feed->can_rewind = feed->ahead.len > 0;
    return view;
}

bool feed_put_back(struct feed *feed, struct text tail)
{
    if (feed->can_rewind) {
        feed->ahead = (struct text){feed->ahead.ptr - tail.len, feed->ahead.len + tail.len};
        return true;
    }
    if (feed->held.capacity > SHRUNK(HELD_SIZE_KEPT))
        buffer_free(&feed->held);
    buffer_clear(&feed->held);
    if (tail.len > 0)
        buffer_append(&feed->held, tail);
    feed->ahead = buffer_text(&feed->held);
    return !feed->held.failed;
}

bool feed_peek(struct feed *feed, size_t size, struct view *view)
{
    if (feed->ahead.len < size && feed->sequel == SEQUEL_MORE) {
        struct buffer *held = &feed->held;
        buffer_shift(held, held->len - feed->ahead.len);
        char *to = buffer_reserve(held, size - held->len);
        if (to)
            held->len += read_fully(feed, to, size - held->len);
        feed->ahead = buffer_text(held);
        if (!to)
            return false;
    }
    bool is_last = feed->ahead.len <= size;
    *view =
        view_of(feed, (struct text){feed->ahead.ptr, is_last ? feed->ahead.len : size}, is_last);
    return true;
}

void feed_drop(struct feed *feed, size_t count)
{
    drop_bytes(&feed->ahead, count);
}
