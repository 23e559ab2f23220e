/* The guesses, refusals and warnings that follow from the sample's data rows. */
#ifndef TPJOIN_SNIFF_RULES_H
#define TPJOIN_SNIFF_RULES_H

#include "sniff/evidence.h"

/* Completes the layout. */
bool rules_apply(const struct evidence *seen, struct input_layout *layout, struct error *err);

#endif
