/* The rules (rules.c) on what numeric times and lengths count. */
#ifndef TPJOIN_SNIFF_UNIT_RULES_H
#define TPJOIN_SNIFF_UNIT_RULES_H

#include "sniff/trial.h"

rule_judge take_header_units;
rule_judge take_finer_unit;
rule_judge take_duration_unit;
rule_judge refuse_unit_lengths;
rule_judge doubt_unconverted;
rule_judge doubt_duration_unit;
rule_judge doubt_bare_length;
rule_judge doubt_seconds;
rule_judge doubt_option_unit;
rule_judge doubt_during_unit;
rule_judge refuse_late_times;

#endif
