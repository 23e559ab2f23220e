#include "unit.h"

#include "index/access.h"

enum { ROWS = 100000 };

/* What ROWS rows cost, if each way has that cost. */
static uint64_t spend(struct access_chooser *chooser, uint64_t walk, uint64_t search)
{
    uint64_t total = 0;
    for (size_t i = 0; i < ROWS; i++) {
        enum access way = access_choose(chooser);
        uint64_t cost = way == ACCESS_WALK ? walk : search;
        access_note_cost(chooser, way, cost);
        total += cost;
    }
    return total;
}

START_TEST(the_cost_stays_near_the_cheaper_ways_as_the_data_changes)
{
    static const uint64_t costs[][ACCESSES] = {{50000, 200}, {150, 3000}, {100, 110},
                                               {9000, 100},  {20, 300},   {400, 300}};
    struct access_chooser chooser = {0};
    for (size_t i = 0; i < COUNT_OF(costs); i++) {
        uint64_t least = smaller(costs[i][ACCESS_WALK], costs[i][ACCESS_SEARCH]) * ROWS;
        ck_assert_uint_lt(spend(&chooser, costs[i][ACCESS_WALK], costs[i][ACCESS_SEARCH]),
                          least * 3 / 2);
    }
}
END_TEST

void unit_add_tests(TCase *tests)
{
    tcase_add_test(tests, the_cost_stays_near_the_cheaper_ways_as_the_data_changes);
}
