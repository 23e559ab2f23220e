/* What a rule sees when it judges one input of a run, and the ways in which it may speak. */
#ifndef TPJOIN_SNIFF_TRIAL_H
#define TPJOIN_SNIFF_TRIAL_H

#include "sniff/demands.h"
#include "sniff/evidence.h"
#include "theta/theta.h"
#include "time/interval_style.h"

/* The inputs of a run, and what is known of it so far. */
struct run_evidence {
    struct input_layout *layouts[SIDES];
    size_t count;
    unsigned threads; /* that are worth starting for their samples */

    /* From WHEN_COMPILED on. */
    const struct theta *theta; /* NULL under --check */
    bool chooses_facts;        /* it is a join's or a projection's, and need not read them all */

    /* From WHEN_LOADED on. */
    struct time_range ranges[SIDES];
    bool has_times[SIDES]; /* finite ones, in the file itself */
    enum time_kind times;
    bool may_lie_apart; /* the ranges need not meet */
};

struct trial {
    const struct run_evidence *run;
    enum side side;
    struct input_layout *layout, *other; /* the other may be NULL */
    const struct evidence *seen;
    const struct demands *demands; /* on each side's times; empty WHEN_COMPILED */
    const char *topic, *option;    /* the rule's */
    struct error *err;
};

/* False refuses the run. */
typedef bool rule_judge(const struct trial *trial);

/* Gives --explain a line that says what was decided. */
void trial_guess(const struct trial *trial, const char *format, ...) PRINTF_LIKE(2);
/* Warns, after the input's name, and gives --explain a line with the rule's topic. */
void trial_doubt(const struct trial *trial, const char *format, ...) PRINTF_LIKE(2);

/* For a message: the option with the prefix that makes it this input's. Use it like show(). */
struct aside own_option(const struct input_layout *layout, const char *name);
/* For a message: text as one word of a shell's command. */
struct listed shell_word(const char *format, ...) PRINTF_LIKE(1);

#endif
