/* The warnings that any of an input's files may raise. Only the first of each kind is given. */
#ifndef TPJOIN_INPUT_NOTICES_H
#define TPJOIN_INPUT_NOTICES_H

#include "base/error.h"

enum notice { NOTICE_ENCODING, NOTICE_EMPTY_FILE, NOTICES };

struct notices {
    const struct warnings *to;
    struct error given[NOTICES]; /* with an empty message until then */
};

static inline void notices_give(struct notices *notices, enum notice kind, const char *message)
{
    if (*notices->given[kind].message || !*message)
        return;
    error_set(&notices->given[kind], ERROR_NONE, "%s", message);
    warn(notices->to, "%s", message);
}

/* The `print` of a source's warnings, which are all of one kind. */
static inline void notices_of_source(void *notices, const char *message)
{
    notices_give(notices, NOTICE_ENCODING, message);
}

#endif
