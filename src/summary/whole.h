/* The runner of --whole: each row of R with all its matches, whenever they hold. */
#ifndef TPJOIN_SUMMARY_WHOLE_H
#define TPJOIN_SUMMARY_WHOLE_H

#include "parallel/runner.h"

/* The context is a struct digest. */
runner_opener whole_rows_open;

#endif
