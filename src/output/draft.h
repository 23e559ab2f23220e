/* A regular file that is written out of sight and then takes its name in one step.
 * Messages say what is wrong and leave it to the caller to name the file. */
#ifndef TPJOIN_OUTPUT_DRAFT_H
#define TPJOIN_OUTPUT_DRAFT_H

#include "base/error.h"

enum draft_kind {
    DRAFT_NAMELESS, /* vanishes with the process, however that ends; named if that cannot be had */
    DRAFT_NAMED,    /* a hidden file, removed on every fatal signal that can be caught */
};

struct draft;

/* `target` is a regular file or does not exist, and is no symbolic link. Whatever would stop
 * draft_publish and can be foreseen is an error here. */
struct draft *draft_open(const char *target, enum draft_kind kind, struct error *err);
/* The descriptor to write to. The draft owns it. */
int draft_fd(const struct draft *draft);
/* Call it after writing. It does not wait, and does nothing for a draft that will need no sync. */
void draft_start_write_back(struct draft *draft);
/* A file that this replaces passes on its permissions, and stays until the draft is on the disk. */
bool draft_publish(struct draft *draft, struct error *err);
/* Discards the draft unless it was published. */
void draft_close(struct draft *draft);

#endif
