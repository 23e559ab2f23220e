/* The rules (rules.c) on the roles of columns. */
#ifndef TPJOIN_SNIFF_COLUMN_RULES_H
#define TPJOIN_SNIFF_COLUMN_RULES_H

#include "sniff/trial.h"

rule_judge refuse_bare_percentages;
rule_judge doubt_unused_score;
rule_judge doubt_p_values;
rule_judge doubt_lineage;
rule_judge doubt_unused_interval;
rule_judge doubt_unused_instants;
rule_judge doubt_duration_column;

#endif
