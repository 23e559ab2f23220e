#ifndef TPJOIN_CLI_CONFLICTS_H
#define TPJOIN_CLI_CONFLICTS_H

#include "cli/options.h"

/* A usage error if options exclude each other, or are repeated where one use would be lost. */
bool conflicts_among_options(const struct arguments *arguments, struct error *err);

#endif
