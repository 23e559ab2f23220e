/* The one table of options, and a command line as a list of what it says. */
#ifndef TPJOIN_CLI_OPTIONS_H
#define TPJOIN_CLI_OPTIONS_H

#include "base/error.h"

enum option_id {
    OPTION_USING,
    OPTION_ON,
    OPTION_NO_KEY_WARNING,
    OPTION_JOIN,
    OPTION_WHOLE,
    OPTION_WINDOWS,
    OPTION_SET,
    OPTION_PROJECT,
    OPTION_CHECK,
    OPTION_MERGE,
    OPTION_COUNT,
    OPTION_SUM,
    OPTION_AT_LEAST,
    OPTION_TOTAL,
    OPTION_EVERY,

    OPTION_START,
    OPTION_END,
    OPTION_PERIOD,
    OPTION_DURATION,
    OPTION_CLOSED,
    OPTION_HALF_OPEN,
    OPTION_PROB,
    OPTION_ID,
    OPTION_EXCLUSIVE,
    OPTION_NAME,
    OPTION_DELIMITER,
    OPTION_NO_HEADER,
    OPTION_ENCODING,
    OPTION_TIME_FORMAT,
    OPTION_TZ,
    OPTION_NULL,
    OPTION_NO_TRIM,
    OPTION_ALWAYS,
    OPTION_AT,
    OPTION_UNTIL_NEXT,
    OPTION_WHERE,
    OPTION_PAD,
    OPTION_DURING,
    OPTION_KEEP_TIMES,

    OPTION_OUTPUT,
    OPTION_FORMAT,
    OPTION_OUTPUT_TZ,
    OPTION_LINEAGE,
    OPTION_MIN_P,
    OPTION_KEEP_ZERO,
    OPTION_PRECISION,
    OPTION_APPROX,
    OPTION_REJECTS,

    OPTION_BUFFER_SIZE,
    OPTION_TEMPORARY_DIRECTORY,
    OPTION_PARALLEL,
    OPTION_SHARD,
    OPTION_SHARD_BY,
    OPTION_SHUFFLE,
    OPTION_STEP,
    OPTION_EXPLAIN,
    OPTION_STATS,
    OPTION_PROGRESS,
    OPTION_HELP,
    OPTION_VERSION,

    OPTIONS,
    OPERAND = OPTIONS /* no option: a file's name */
};

/* The sections of --help. An option of GROUP_INPUT also has the forms --r-NAME and --s-NAME. */
enum option_group {
    GROUP_COMPUTE,
    GROUP_SUMMARY,
    GROUP_INPUT,
    GROUP_OUTPUT,
    GROUP_RUNNING,
    OPTION_GROUPS
};

struct option_entry {
    const char *name;
    char letter;       /* or 0 */
    const char *value; /* as in the help: "", "=FILE" or, if it is optional, "[=STEP]" */
    enum option_group group;
    const char *help; /* one line, which names no long option */
    /* The releases before its first. Of the options that an abbreviation fits, the oldest count. */
    unsigned generation;
};

const struct option_entry *option_entry(enum option_id id);

/* Which inputs an option is about. The first two are the values of enum side. */
enum scope { SCOPE_R, SCOPE_S, SCOPE_BOTH, SCOPES };

/* "--r-", "--s-" or "--". */
const char *scope_prefix(enum scope scope);

struct argument {
    enum option_id id;
    enum scope scope;
    const char *value; /* NULL if there is none; it points into argv */
};

struct arguments {
    struct argument *items; /* in written order */
    size_t count;
};

/* Stops at --help or --version. The caller frees `items`, even after a failure. */
bool arguments_read(struct arguments *arguments, int argc, char **argv, struct error *err);

/* The last use of an option with this very scope, or NULL. */
const struct argument *arguments_last(const struct arguments *arguments, enum option_id id,
                                      enum scope scope);
/* The value that wins for this scope: "" for an option without one, and NULL if it is not given. */
const char *arguments_value(const struct arguments *arguments, enum option_id id, enum scope scope);

/* An option as messages name it, such as --r-start. Use it within one expression. */
struct spelling {
    char text[32];
};
struct spelling argument_name(const struct argument *argument);

#endif
