/* The rules (rules.c) on numbers that may be dates. */
#ifndef TPJOIN_SNIFF_CALENDAR_RULES_H
#define TPJOIN_SNIFF_CALENDAR_RULES_H

#include "sniff/trial.h"

rule_judge take_packed_dates;
rule_judge refuse_numbers_by_dates;
rule_judge refuse_written_dates;
rule_judge doubt_packed_times;
rule_judge doubt_coordinates;

/* Whether doubt_packed_times warns. */
bool measures_packed_times(const struct trial *trial);

#endif
