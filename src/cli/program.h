/* A program with tpjoin's command line, messages and exit statuses. */
#ifndef TPJOIN_CLI_PROGRAM_H
#define TPJOIN_CLI_PROGRAM_H

#include "plan/job.h"

struct program {
    const char *name;
    bool (*run)(const struct job *job, struct stats *stats, struct error *err);
};

/* All of main(): returns the exit status. */
int program_main(const struct program *program, int argc, char **argv);

#endif
