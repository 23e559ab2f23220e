/* Files to remove if a signal ends the process, and moments that no such signal may split. */
#ifndef TPJOIN_FILE_SIGNAL_GUARD_H
#define TPJOIN_FILE_SIGNAL_GUARD_H

#include <signal.h>

struct guarded_file {
    const char *path;
    struct guarded_file *next;
};

/* Between these two calls a fatal signal waits, whichever thread it is sent to. They do not nest,
 * and they leave errno alone. */
void signal_guard_enter(sigset_t *saved);
void signal_guard_leave(const sigset_t *saved);

/* Call these only between the two above. The caller owns `file`. */
void signal_guard_add(struct guarded_file *file);
void signal_guard_remove(const struct guarded_file *file);

#endif
