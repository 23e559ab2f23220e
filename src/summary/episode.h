/* The runner that gives a segment for each episode of a group's rows. */
#ifndef TPJOIN_SUMMARY_EPISODE_H
#define TPJOIN_SUMMARY_EPISODE_H

#include "parallel/runner.h"

/* The context is a struct digest. */
runner_opener episodes_open;

#endif
