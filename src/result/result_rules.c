#include "result/result_rules.h"

#include <stdlib.h>

/* --min-p goes by the printed p, which only a p close to it can round across: rounding to one
 * digit moves p by less than 0.6 of itself. A p below 1e-300 prints as that bound. */
__attribute__((noinline)) bool reaches_min_p(const struct result_rules *rules, struct chance chance)
{
    double margin = rules->precision >= CHANCE_DIGITS ? 1e-9 : 0.6;
    bool close = chance.p > rules->min_p * (1 - margin) && chance.p * (1 - margin) < rules->min_p;
    if (!close && chance.p > 1e-299)
        return chance.p > rules->min_p;
    char printed[CHANCE_TEXT_MAX + PADDING];
    *put_chance(printed, chance, rules->precision) = '\0';
    return strtod(printed, NULL) >= rules->min_p;
}

void name_place(const struct result_rules *rules, const char *what, decimal ts, struct error *err)
{
    if (err->kind == ERROR_INPUT)
        error_prefix(err, "in the %s that starts at %s: ", what, show_time(ts, rules->times).text);
}
