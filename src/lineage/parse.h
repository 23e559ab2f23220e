/* Text to terms. The notations may be mixed. */
#ifndef TPJOIN_LINEAGE_PARSE_H
#define TPJOIN_LINEAGE_PARSE_H

#include "lineage/formula.h"

/* Adds the terms of padded text. *weighted tells whether every occurrence of a
 * variable in this text has a weight. */
bool formula_parse(struct formula *formula, struct text text, bool *weighted, struct error *err);

/* Whether a padded name is printed without quotes. */
bool is_plain_name(struct text name);

#endif
