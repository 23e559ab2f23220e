/* A pass whose result rows each stand for many rows: a summary's, or that of --whole. */
#ifndef TPJOIN_SUMMARY_DIGEST_H
#define TPJOIN_SUMMARY_DIGEST_H

#include "join/sweep.h"
#include "output/format.h"
#include "result/result_rules.h"
#include "summary/summary.h"

struct digest {
    const struct pass *pass;
    const struct summary *summary; /* NULL for --whole */
    const struct result_rules *rules;
    const struct document *document;
    bool own_variables; /* each inner row has one variable, which no other inner row has */
    const char *temporary_directory;
    const char *label; /* of R, for messages */
};

static inline const struct table *digest_table(const struct digest *digest)
{
    return digest->pass->inner[digest->pass->outer ? BRANCH_B : BRANCH_A];
}

#endif
