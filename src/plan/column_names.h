/* Lists the output's columns under unique names. */
#ifndef TPJOIN_PLAN_COLUMN_NAMES_H
#define TPJOIN_PLAN_COLUMN_NAMES_H

#include "plan/output_columns.h"

/* After the roles and the facts have been chosen. */
bool name_columns(const struct job *job, const struct schema *const schemas[SIDES],
                  struct output_columns *out, struct error *err);

#endif
