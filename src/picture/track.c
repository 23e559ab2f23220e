#include "picture/track.h"

#include <float.h>

static fine_count position_of(const struct dial *dial, decimal time)
{
    if (dial_is_off_scale(dial, time))
        return time < 0 ? -FINE_OPEN : FINE_OPEN;
    return decimal_to_fine(time);
}

static inline void replay_mark(const struct track_mark *mark, const struct dial *dial,
                               struct blend_consumer consumer)
{
    fine_count from = position_of(dial, mark->ts);
    fine_count to = position_of(dial, mark->te);
    bool instant = from == to && !dial_is_off_scale(dial, mark->ts);
    double value = mark->value;
    float extreme = value > FLT_MAX ? FLT_MAX : value < -FLT_MAX ? -FLT_MAX : (float)value;
    struct blend blend = {1, value, extreme < 0 ? extreme : 0, extreme > 0 ? extreme : 0};
    consumer.consume(consumer.context, from, to + instant, blend);
}

void track_replay(const struct track *track, const struct dial *dial,
                  struct blend_consumer consumer)
{
    if (track->dense)
        strip_replay(&track->strip, consumer);
    else
        for (size_t i = 0; i < track->rows; i++)
            replay_mark(&track->marks[i], dial, consumer);
}

static void add_to_strip(void *strip, fine_count from, fine_count to, struct blend blend)
{
    strip_add(strip, from, to, blend);
}

/* Makes the track dense, and returns the way into its strip. */
static struct blend_consumer open_strip(struct track *track, const struct dial *dial)
{
    struct blend_consumer strip = {add_to_strip, &track->strip};
    if (!track->dense) {
        memset(&track->strip, 0, sizeof track->strip);
        track_replay(track, dial, strip);
        track->dense = true;
    }
    return strip;
}

static void count_in(struct track *track, uint64_t rows, double low, double high, double sum)
{
    track->rows += rows;
    track->low = low < track->low ? low : track->low;
    track->high = high > track->high ? high : track->high;
    track->sum += sum;
}

void track_clear(struct track *track)
{
    memset(track, 0, offsetof(struct track, marks));
}

void track_add(struct track *track, const struct dial *dial, const struct track_mark *mark)
{
    if (track->dense || track->rows == TRACK_MARKS)
        replay_mark(mark, dial, open_strip(track, dial));
    else
        track->marks[track->rows] = *mark;
    count_in(track, 1, mark->value, mark->value, mark->value);
}

void track_absorb(struct track *track, const struct dial *dial, const struct track *other)
{
    track_replay(other, dial, open_strip(track, dial));
    count_in(track, other->rows, other->low, other->high, other->sum);
}
