/* What decides a pass's result rows, besides their windows. */
#ifndef TPJOIN_RESULT_RESULT_RULES_H
#define TPJOIN_RESULT_RESULT_RULES_H

#include "base/schema.h"
#include "lineage/lineage.h"
#include "time/time.h"

struct result_rules {
    enum side outer_side;
    enum connective connective; /* of a negating window's two branches */
    struct text no_s;           /* the facts of a missing row of S; padded */
    double epsilon, min_p;
    bool keep_zero, shows_lineage;
    int precision;
    enum time_kind times;
};

bool reaches_min_p(const struct result_rules *rules, struct chance chance);

static inline bool is_kept(const struct result_rules *rules, struct chance chance)
{
    return (chance.p > 0 || rules->keep_zero) &&
           (rules->min_p == 0 || reaches_min_p(rules, chance));
}

/* Puts "in the WHAT that starts at TS" before an error for which the input is at fault. */
void name_place(const struct result_rules *rules, const char *what, decimal ts, struct error *err);

#endif
