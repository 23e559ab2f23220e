/* The runner of the paper's sweep. */
#ifndef TPJOIN_PARALLEL_SWEEP_RUNNER_H
#define TPJOIN_PARALLEL_SWEEP_RUNNER_H

#include "parallel/runner.h"

/* Takes over the consumer. NULL after a failure, which a NULL consumer is too. */
struct task_runner *sweep_runner_open(const struct pass *pass, struct window_consumer *consumer,
                                      struct lease *lease, struct error *err);

#endif
