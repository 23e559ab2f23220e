/* The runner that gives a segment for the time between any two boundaries of a group's rows. */
#ifndef TPJOIN_SUMMARY_TALLY_H
#define TPJOIN_SUMMARY_TALLY_H

#include "parallel/runner.h"

/* The context is a struct digest. */
runner_opener tally_open;

#endif
