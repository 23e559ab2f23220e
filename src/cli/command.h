/* The command line, parsed and checked. */
#ifndef TPJOIN_CLI_COMMAND_H
#define TPJOIN_CLI_COMMAND_H

#include "plan/job.h"

enum action { ACTION_RUN, ACTION_HELP, ACTION_VERSION };
enum stats_format { STATS_TEXT, STATS_JSON, STATS_NONE };
enum progress_mode { PROGRESS_AUTO, PROGRESS_ALWAYS, PROGRESS_NEVER };

struct command {
    enum action action;
    struct job job; /* complete but for `warnings` and `progress`; it points into argv */
    enum stats_format stats;
    enum progress_mode progress;

    /* The memory behind the job's lists. */
    struct input_options *inputs;
    struct text *texts;
};

/* Uses getopt_long, so one thread at a time. Call command_free even if it fails. */
bool command_parse(struct command *command, int argc, char **argv, struct error *err);
void command_free(struct command *command);

#endif
