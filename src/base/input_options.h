/* What the command line says of one input, as words or parsed. NULL, 0 and false mean nothing. */
#ifndef TPJOIN_BASE_INPUT_OPTIONS_H
#define TPJOIN_BASE_INPUT_OPTIONS_H

#include "base/text.h"

#include <stdio.h>

/* -t blank: runs of spaces and tabs part the cells. No UTF-8 has this byte. */
#define DELIMITER_BLANK '\xFF'

enum ends { ENDS_UNSAID, ENDS_CLOSED, ENDS_HALF_OPEN };

/* What else in the run measures time, as the command line writes it. */
struct time_uses {
    struct text_list conditions;          /* of each -e */
    const char *gap, *total_unit, *every; /* "" for an option without its value */
    bool prints_local;                    /* --output-tz */
};

struct input_options {
    const char *path;
    const char *start, *end, *period, *duration;
    enum ends ends;
    const char *step;
    const char *prob, *id, *name;
    const char *exclusive; /* COL[,COL]..., or empty for all rows */
    char delimiter;
    bool no_header, no_trim;
    const char *encoding, *time_format, *zone;
    struct text_list nulls;

    bool always, keep_times;
    const char *at;
    const char *until_next; /* COL[,COL]..., or empty for all rows */
    struct text_list where; /* all must hold */
    const char *pad, *during;
    /* Whether the other input was given that very option too. */
    bool shares_exclusive, shares_where, shares_during, shares_form; /* --always or --until-next */

    struct time_uses run;
    /* How messages spell an option for this input alone: "--r-", "--s-" or "--". */
    const char *option_prefix;
};

/* Whether they may change or drop a row once it is decoded. */
static inline bool options_shape(const struct input_options *options)
{
    return options->until_next || options->where.count > 0 || options->pad || options->during;
}

struct aside {
    char text[64];
};

/* For a message: " (--r-NAME for this input alone)", or nothing if there is no other input. */
static inline struct aside for_one_input(const struct input_options *options, const char *name)
{
    struct aside aside = {""};
    const char *prefix = options->option_prefix;
    if (prefix && strcmp(prefix, "--") != 0 &&
        snprintf(aside.text, sizeof aside.text, " (%s%s for this input alone)", prefix, name) < 0)
        aside.text[0] = '\0';
    return aside;
}

#endif
