/* Makes one event of variables that only occur together. */
#ifndef TPJOIN_PROBABILITY_FUSE_H
#define TPJOIN_PROBABILITY_FUSE_H

#include "probability/poll.h"

/* Rewrites a tidy poll with votes as a tidy one with the same distribution. */
void fuse_variables(struct circuit *circuit, struct poll *poll);

#endif
