/* Terms to text. One formula has one spelling in each notation, weights aside. */
#ifndef TPJOIN_LINEAGE_PRINT_H
#define TPJOIN_LINEAGE_PRINT_H

#include "lineage/formula.h"

void formula_print(const struct formula *formula, enum notation notation, struct buffer *out);
/* One operand of an AND, weighted, and the operator after it. */
void formula_print_conjunct(const struct formula *formula, uint32_t term, struct buffer *out);
/* With its tag, and with quotes where they are needed. */
void print_full_name(const struct lineage_variable *variable, struct buffer *out);

/* Appends a row's p, or 1 - p, without loss. Appends nothing where 1 - p would take hundreds of
 * digits more than p. */
void print_row_weight(const struct row_chance *row, bool complement, struct buffer *out);

#endif
