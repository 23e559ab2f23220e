/* The bins are a ring, so the range grows either way without moving them. After them come levels of
 * ever larger blocks. A long interval goes into the largest blocks that it fills, which takes
 * logarithmic time, and a bin's content is its own and that of the blocks above it. */
#include "picture/strip.h"

static size_t place_of(fine_count bin)
{
    return (size_t)(bin & (STRIP_BINS - 1));
}

static fine_count start_of(const struct strip *strip, fine_count bin)
{
    return bin * ((fine_count)1 << strip->shift);
}

static struct blend content_of(const struct strip *strip, fine_count bin)
{
    struct blend all = {0};
    const struct blend *level = strip->places;
    size_t place = place_of(bin);
    for (size_t size = STRIP_BINS; size > 0; level += size, size /= STRIP_FAN, place /= STRIP_FAN)
        blend_add(&all, level[place], 1);
    return all;
}

static void fill_places(struct blend *level, size_t from, size_t to, struct blend blend)
{
    for (size_t size = STRIP_BINS; from < to; level += size, size /= STRIP_FAN) {
        for (; from < to && from % STRIP_FAN != 0; from++)
            blend_add(&level[from], blend, 1);
        while (from < to && to % STRIP_FAN != 0)
            blend_add(&level[--to], blend, 1);
        from /= STRIP_FAN;
        to /= STRIP_FAN;
    }
}

/* Adds to the whole of the bins from `from` until just before `to`. */
static void fill_bins(struct strip *strip, fine_count from, fine_count to, struct blend blend)
{
    if (from >= to || blend.rows == 0)
        return;
    size_t start = place_of(from);
    size_t end = start + (size_t)(to - from);
    fill_places(strip->places, start, smaller(end, STRIP_BINS), blend);
    if (end > STRIP_BINS)
        fill_places(strip->places, 0, end - STRIP_BINS, blend);
}

/* Makes the bins 2^steps times as wide. */
static void coarsen(struct strip *strip, unsigned steps)
{
    struct blend bins[STRIP_BINS] = {0};
    double share = 1 / fine_to_double((fine_count)1 << steps);
    fine_count first = strip->first >> steps;
    fine_count last = strip->last >> steps;
    for (fine_count bin = strip->first; bin <= strip->last; bin++)
        blend_add(&bins[place_of(bin >> steps)], content_of(strip, bin), share);
    fine_count lead = strip->first - first * ((fine_count)1 << steps);
    fine_count trail = (last + 1) * ((fine_count)1 << steps) - (strip->last + 1);
    if (lead > 0)
        blend_add(&bins[place_of(first)], strip->before, fine_to_double(lead) * share);
    if (trail > 0)
        blend_add(&bins[place_of(last)], strip->after, fine_to_double(trail) * share);
    memset(strip->places, 0, sizeof strip->places);
    memcpy(strip->places, bins, sizeof bins);
    strip->first = first;
    strip->last = last;
    strip->shift += steps;
    strip->per_width *= share;
}

/* Brings a finite time into the range of the bins. */
static void reach(struct strip *strip, fine_count time)
{
    if (!strip->placed) {
        strip->placed = true;
        strip->per_width = 1;
        strip->first = strip->last = time;
        fill_bins(strip, time, time + 1, strip->before);
    }
    fine_count bin = time >> strip->shift;
    if (bin >= strip->first && bin <= strip->last)
        return;
    fine_count first = bin < strip->first ? bin : strip->first;
    fine_count last = bin > strip->last ? bin : strip->last;
    unsigned steps = 0;
    for (; last - first >= STRIP_BINS; first >>= 1, last >>= 1)
        steps++;
    if (steps > 0)
        coarsen(strip, steps);
    fill_bins(strip, first, strip->first, strip->before);
    fill_bins(strip, strip->last + 1, last + 1, strip->after);
    strip->first = first;
    strip->last = last;
}

static void add_to_bin(struct strip *strip, fine_count bin, fine_count length, struct blend blend)
{
    blend_add(&strip->places[place_of(bin)], blend, fine_to_double(length) * strip->per_width);
}

/* Of an interval within the range. */
static void add_to_bins(struct strip *strip, fine_count from, fine_count to, struct blend blend)
{
    fine_count first = from >> strip->shift;
    fine_count last = (to - 1) >> strip->shift;
    if (first == last) {
        add_to_bin(strip, first, to - from, blend);
        return;
    }
    add_to_bin(strip, first, start_of(strip, first + 1) - from, blend);
    fill_bins(strip, first + 1, last, blend);
    add_to_bin(strip, last, to - start_of(strip, last), blend);
}

void strip_add(struct strip *strip, fine_count from, fine_count to, struct blend blend)
{
    if (from == to) {
        blend_add(&strip->beyond[from > 0], blend, 1);
        return;
    }
    if (from != -FINE_OPEN)
        reach(strip, from);
    if (to != FINE_OPEN)
        reach(strip, to - 1);
    if (from == -FINE_OPEN) {
        blend_add(&strip->before, blend, 1);
        from = start_of(strip, strip->first);
    }
    if (to == FINE_OPEN) {
        blend_add(&strip->after, blend, 1);
        to = start_of(strip, strip->last + 1);
    }
    if (strip->placed)
        add_to_bins(strip, from, to, blend);
}

static void hand_on(struct blend_consumer consumer, fine_count from, fine_count to,
                    struct blend blend)
{
    if (blend.rows > 0)
        consumer.consume(consumer.context, from, to, blend);
}

void strip_replay(const struct strip *strip, struct blend_consumer consumer)
{
    hand_on(consumer, -FINE_OPEN, -FINE_OPEN, strip->beyond[0]);
    hand_on(consumer, FINE_OPEN, FINE_OPEN, strip->beyond[1]);
    if (!strip->placed) {
        hand_on(consumer, -FINE_OPEN, FINE_OPEN, strip->before);
        return;
    }
    hand_on(consumer, -FINE_OPEN, start_of(strip, strip->first), strip->before);
    for (fine_count bin = strip->first; bin <= strip->last; bin++)
        hand_on(consumer, start_of(strip, bin), start_of(strip, bin + 1), content_of(strip, bin));
    hand_on(consumer, start_of(strip, strip->last + 1), FINE_OPEN, strip->after);
}
