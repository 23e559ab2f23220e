#include "picture/overview.h"

#include "base/numeral.h"
#include "sort/facts.h"

_Static_assert(LANE_LIMIT + SPARE_LANES < TRACKS_SHOWN,
               "p alone leaves tracks for the spare lanes");

/* Totals go by the first that was asked for by name, or else by the expected length. */
static size_t choose_ranking(const struct subject *subject)
{
    size_t ranking = 0;
    while (ranking + 1 < subject->series_count &&
           (subject->series[ranking].kind == SERIES_LENGTH ||
            subject->series[ranking].kind == SERIES_EXPECTED))
        ranking++;
    return ranking;
}

void overview_init(struct overview *overview, const struct subject *subject)
{
    overview->subject = *subject;
    overview->extent.range = NO_TIMES;
    overview->ranking = choose_ranking(subject);
    overview->lane_limit = smaller(LANE_LIMIT, TRACKS_SHOWN / subject->series_count);
    overview->rest.range = NO_TIMES;
    overview->rest.tracks = overview->track_room;
}

struct text lane_cell(const struct lane *lane, size_t column)
{
    struct text facts = {lane->facts, lane->facts_len};
    for (size_t i = 0; i < column; i++)
        (void)next_fact(&facts);
    return next_fact(&facts);
}

static double weight_of(const struct overview *overview, const struct lane *lane)
{
    const struct track *track = &lane->tracks[overview->ranking];
    switch (overview->subject.form) {
    case CHART_LANES:
        return (double)track->rows;
    case CHART_STEPS:
        return track->high > -track->low ? track->high : -track->low;
    default:
        return track->sum < 0 ? -track->sum : track->sum;
    }
}

/* Of equals, the one that came first stays. */
static bool is_heavier(const struct lane *a, const struct lane *b)
{
    return a->weight != b->weight ? a->weight > b->weight : a->arrival < b->arrival;
}

static void fold_lane(struct overview *overview, size_t index)
{
    const struct lane *lane = overview->lanes[index];
    for (size_t i = 0; i < overview->subject.series_count; i++)
        track_absorb(&overview->rest.tracks[i], &overview->subject.dial, &lane->tracks[i]);
    range_include(&overview->rest.range, lane->range.first, lane->range.last);
    overview->folded_lanes++;
    if (!overview->grouped)
        sieve_add(&overview->folded, overview->identities[index]);
}

/* Leaves out the latest `spared` arrivals. */
static size_t find_lightest(const struct overview *overview, size_t spared)
{
    const struct lane *lightest = NULL;
    size_t found = 0;
    for (size_t i = 0; i < overview->lane_count; i++) {
        const struct lane *lane = overview->lanes[i];
        if (lane->arrival + spared < overview->arrivals &&
            (!lightest || is_heavier(lightest, lane))) {
            lightest = lane;
            found = i;
        }
    }
    return found;
}

/* Returns the index of a lane that is free, or has been made so. */
static size_t vacate_lane(struct overview *overview)
{
    size_t series = overview->subject.series_count;
    size_t spare = overview->grouped || series > 1 ? 1 : SPARE_LANES;
    if (overview->lane_count == overview->lane_limit + spare) {
        size_t index = find_lightest(overview, spare - 1);
        fold_lane(overview, index);
        return index;
    }
    size_t index = overview->lane_count++;
    overview->lanes[index] = &overview->lane_room[index];
    overview->lanes[index]->tracks = &overview->track_room[(index + 1) * series];
    return index;
}

static struct lane *open_lane(struct overview *overview, uint64_t identity, struct text facts)
{
    overview->latest = vacate_lane(overview);
    overview->identities[overview->latest] = identity;
    struct lane *lane = overview->lanes[overview->latest];
    lane->arrival = overview->arrivals++;
    lane->range = NO_TIMES;
    lane->facts_len = move_bytes(&facts, lane->facts, sizeof lane->facts);
    for (size_t i = 0; i < overview->subject.series_count; i++)
        track_clear(&lane->tracks[i]);
    return lane;
}

static struct lane *find_lane(struct overview *overview, uint64_t identity, struct text facts)
{
    if (overview->lane_count > 0 && overview->identities[overview->latest] == identity)
        return overview->lanes[overview->latest];
    for (size_t i = 0; i < overview->lane_count; i++)
        if (overview->identities[i] == identity)
            return overview->lanes[overview->latest = i];
    struct text cells = facts;
    for (size_t i = 0; i < overview->subject.column_count; i++)
        kinship_add(&overview->kinships[i], next_fact(&cells));
    if (overview->grouped || !sieve_holds(&overview->folded, identity))
        return open_lane(overview, identity, facts);
    overview->turned_away = true;
    return &overview->rest;
}

void overview_add(struct overview *overview, const struct overview_row *row, const double *values,
                  struct text facts)
{
    const struct subject *subject = &overview->subject;
    overview->rows++;
    overview->grouped = row->grouped;
    extent_include(&overview->extent, &subject->dial, row->ts);
    extent_include(&overview->extent, &subject->dial, row->te);
    struct lane *lane = find_lane(overview, row->identity, facts);
    range_include(&lane->range, row->ts, row->te);
    for (size_t i = 0; i < subject->series_count; i++) {
        enum series_kind kind = subject->series[i].kind;
        overview->uncertain |= (kind == SERIES_CHANCE && values[i] != 1) ||
                               (kind == SERIES_EXPECTED && values[i] != values[0]);
        track_add(&lane->tracks[i], &subject->dial,
                  &(struct track_mark){row->ts, row->te, values[i], row->kind});
    }
    lane->weight = weight_of(overview, lane);
}

/* As people sort: room 9 comes before room 10. */
static int compare_cells(struct text a, struct text b)
{
    for (; a.len > 0 && b.len > 0; drop_bytes(&a, 1), drop_bytes(&b, 1)) {
        size_t digits[] = {digits_count(a), digits_count(b)};
        if (digits[0] > 0 && digits[1] > 0 && digits[0] != digits[1])
            return digits[0] < digits[1] ? -1 : 1;
        if (*a.ptr != *b.ptr)
            break;
    }
    return text_compare(a, b);
}

/* Totals, and lanes that were picked from many, are ranked. Others go by their facts. */
static bool comes_before(const struct overview *overview, const struct lane *a,
                         const struct lane *b)
{
    bool ranked = overview->subject.form == CHART_BARS || overview_has_rest(overview);
    if (ranked && a->weight != b->weight)
        return a->weight > b->weight;
    int order = 0;
    for (size_t i = 0; i < overview->subject.column_count && order == 0; i++)
        order = compare_cells(lane_cell(a, i), lane_cell(b, i));
    return order < 0;
}

/* Over time, each series has a section, but for a p that is always 1 and the expected length. */
static size_t count_sections(const struct overview *overview)
{
    const struct subject *subject = &overview->subject;
    if (subject->form == CHART_LANES || subject->form == CHART_BARS)
        return 1;
    bool one_less = subject->form == CHART_BUCKETS || !overview->uncertain;
    return larger(1, subject->series_count - one_less);
}

/* As many as fit about one screen. */
static size_t count_shown_lanes(const struct overview *overview)
{
    enum { SECTION_COST = 4 }; /* of an axis and a title, in lanes */
    size_t sections = count_sections(overview);
    size_t room =
        (overview->mostly_folded ? LANE_LIMIT / 2 : LANE_LIMIT) - SECTION_COST * (sections - 1);
    return smaller(overview->lane_limit, larger(1, room / sections));
}

void overview_finish(struct overview *overview)
{
    overview->mostly_folded = overview->subject.form == CHART_LANES &&
                              overview->rest.tracks->rows * 20 > overview->rows * 19;
    size_t shown = count_shown_lanes(overview);
    struct lane **lanes = overview->lanes;
    while (overview->lane_count > shown) {
        size_t index = find_lightest(overview, 0);
        fold_lane(overview, index);
        lanes[index] = lanes[--overview->lane_count];
        overview->identities[index] = overview->identities[overview->lane_count];
    }
    for (size_t i = 1; i < overview->lane_count; i++) {
        struct lane *lane = lanes[i];
        size_t at = i;
        for (; at > 0 && comes_before(overview, lane, lanes[at - 1]); at--)
            lanes[at] = lanes[at - 1];
        lanes[at] = lane;
    }
}
