/* A draft lives in its target's folder, so publishing it copies nothing.
 *
 * A nameless draft (O_TMPFILE) is linked straight to a new target. A link cannot replace a file, so
 * for an existing target it gets a hidden name and is renamed. Where the file system has no
 * O_TMPFILE (NFS) or /proc is not mounted, the draft has the hidden name from the start.
 *
 * Any rename may replace a file, if only one that has just appeared, and the new name may reach the
 * disk before the content. So a draft is synced before it is renamed, and a power cut leaves the
 * old file or the new one. Syncing the folder would only settle which. It is not done, as it could
 * fail when the old file is already gone. */
#include "output/draft.h"

#include "base/io.h"
#include "base/shrink.h"
#include "output/permissions.h"
#include "output/signal_guard.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum { NAME_ATTEMPTS = 1000, SHORT_NAME_MAX = 48, WRITE_BACK_SIZE = 4 << 20 };

#define WAY_ROUND "; choose another name, or redirect standard output to it"

struct draft {
    int fd; /* -1 once closed */
    char target[PATH_MAX];
    char folder[PATH_MAX];                  /* ends in a slash */
    char hidden[PATH_MAX + SHORT_NAME_MAX]; /* exists exactly while guarded.path is set */
    char handle[SHORT_NAME_MAX];            /* the nameless file, as /proc names it */
    struct guarded_file guarded;
    off_t written_back;     /* so many bytes are on their way to the disk */
    bool replaces;          /* the target has been seen to exist */
    struct permissions old; /* the target's, if it has */
};

static bool set_names(struct draft *draft, const char *target)
{
    if (strlen(target) >= sizeof draft->target) {
        errno = ENAMETOOLONG;
        return false;
    }
    memcpy(draft->target, target, strlen(target) + 1);
    const char *slash = strrchr(target, '/');
    struct text folder = slash ? (struct text){target, (size_t)(slash - target) + 1} : TEXT("./");
    memcpy(draft->folder, folder.ptr, folder.len);
    return true;
}

static bool is_mount_point(const char *path)
{
    struct statx status;
    return statx(AT_FDCWD, path, 0, 0, &status) == 0 &&
           (status.stx_attributes & STATX_ATTR_MOUNT_ROOT);
}

static bool sticky_folder_forbids(const struct draft *draft, const struct stat *old)
{
    struct stat folder;
    uid_t user = geteuid();
    return user != 0 && old->st_uid != user && stat(draft->folder, &folder) == 0 &&
           (folder.st_mode & S_ISVTX) && folder.st_uid != user;
}

/* A rename ignores the old file's permissions, so they are honoured here. */
static bool may_replace(const struct draft *draft, const struct stat *old, struct error *err)
{
    if (!(old->st_mode & (S_IWUSR | S_IWGRP | S_IWOTH)))
        return fail_system(err, "the file is read-only; make it writable or choose another name");
    if (faccessat(AT_FDCWD, draft->target, W_OK, AT_EACCESS) != 0)
        return fail_errno(err, "cannot write");
    if (is_mount_point(draft->target))
        return fail_system(err, "cannot replace a file that is a mount point" WAY_ROUND);
    if (sticky_folder_forbids(draft, old))
        return fail_system(err, "cannot replace another user's file in this folder" WAY_ROUND);
    return true;
}

static bool is_named(const struct draft *draft)
{
    return draft->guarded.path != NULL;
}

static bool create_nameless(struct draft *draft, mode_t mode)
{
    draft->fd = open(draft->folder, O_TMPFILE | O_WRONLY | O_CLOEXEC, mode);
    if (draft->fd < 0)
        return false;
    (void)snprintf(draft->handle, sizeof draft->handle, "/proc/self/fd/%d", draft->fd);
    if (access(draft->handle, F_OK) == 0)
        return true;
    (void)close(draft->fd);
    draft->fd = -1;
    return false;
}

static bool link_nameless(const struct draft *draft, const char *path)
{
    return linkat(AT_FDCWD, draft->handle, AT_FDCWD, path, AT_SYMLINK_FOLLOW) == 0;
}

static bool create_hidden(struct draft *draft, mode_t mode)
{
    draft->fd = open(draft->hidden, O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, mode);
    return draft->fd >= 0;
}

/* Gives the open draft a hidden name, or creates it under one. */
static bool take_hidden_name(struct draft *draft, mode_t mode)
{
    sigset_t saved;
    signal_guard_enter(&saved);
    for (int attempt = 0; attempt < NAME_ATTEMPTS; attempt++) {
        (void)snprintf(draft->hidden, sizeof draft->hidden, "%s.tpjoin-%d-%d", draft->folder,
                       (int)getpid(), attempt);
        if (draft->fd >= 0 ? link_nameless(draft, draft->hidden) : create_hidden(draft, mode)) {
            draft->guarded.path = draft->hidden;
            signal_guard_add(&draft->guarded);
            break;
        }
        if (errno != EEXIST)
            break;
    }
    signal_guard_leave(&saved);
    return is_named(draft);
}

static void forget_hidden_name(struct draft *draft)
{
    signal_guard_remove(&draft->guarded);
    draft->guarded.path = NULL;
}

static bool create(struct draft *draft, enum draft_kind kind, mode_t mode)
{
    return (kind == DRAFT_NAMELESS && create_nameless(draft, mode)) ||
           take_hidden_name(draft, mode);
}

static bool examine_old_file(struct draft *draft, const struct stat *old, struct error *err)
{
    draft->replaces = true;
    return may_replace(draft, old, err) && (permissions_read(&draft->old, draft->target, old) ||
                                            fail_errno(err, "cannot read its permissions"));
}

/* A replacement is private until it is complete. */
static bool start_replacement(struct draft *draft, enum draft_kind kind, const struct stat *old,
                              struct error *err)
{
    if (!examine_old_file(draft, old, err))
        return false;
    if (create(draft, kind, PRIVATE_MODE))
        return true;
    if (errno == EACCES)
        return fail_system(err, "cannot replace a file whose folder is not writable" WAY_ROUND);
    return fail_errno(err, "cannot create its replacement");
}

static bool start(struct draft *draft, const char *target, enum draft_kind kind, struct error *err)
{
    struct stat old;
    if (!set_names(draft, target))
        return fail_errno(err, "cannot create");
    if (stat(target, &old) == 0)
        return start_replacement(draft, kind, &old, err);
    return (errno == ENOENT && create(draft, kind, DEFFILEMODE)) ||
           fail_errno(err, "cannot create");
}

struct draft *draft_open(const char *target, enum draft_kind kind, struct error *err)
{
    struct draft *draft = calloc(1, sizeof *draft);
    if (!draft) {
        (void)fail_memory(err);
        return NULL;
    }
    draft->fd = -1;
    if (start(draft, target, kind, err))
        return draft;
    draft_close(draft);
    return NULL;
}

int draft_fd(const struct draft *draft)
{
    return draft->fd;
}

/* This only shortens the wait for fsync. Without a flag to wait it takes no error away from fsync,
 * so its own failure does not matter. It goes by whole steps, to leave the last page alone. */
void draft_start_write_back(struct draft *draft)
{
    if (!draft->replaces && !is_named(draft))
        return;
    off_t step = (off_t)SHRUNK(WRITE_BACK_SIZE);
    off_t end = lseek(draft->fd, 0, SEEK_CUR) / step * step;
    if (end <= draft->written_back)
        return;
    (void)sync_file_range(draft->fd, draft->written_back, end - draft->written_back,
                          SYNC_FILE_RANGE_WRITE);
    draft->written_back = end;
}

/* A file system that cannot sync promises nothing to anyone, and is no reason to fail. */
static bool sync_checked(const struct draft *draft, struct error *err)
{
    while (fsync(draft->fd) != 0) {
        if (errno == EINVAL || errno == ENOTSUP || errno == ENOSYS)
            break;
        if (errno != EINTR)
            return fail_errno(err, "is left as it was, since the result cannot be put on the disk");
    }
    return true;
}

/* A network file system may report a failed write only here. */
static bool close_checked(struct draft *draft, struct error *err)
{
    int fd = draft->fd;
    draft->fd = -1;
    return close(fd) == 0 || fail_errno(err, "cannot write");
}

/* A rename tells the holder of a lease nothing, and Samba's clients would go on using their copy of
 * the old file. Opening it to write does, and waits until they have let go. */
static void await_lease(const char *path)
{
    int fd = io_open(path, O_WRONLY);
    if (fd >= 0)
        (void)close(fd); /* nothing was written, so nothing can be lost */
}

/* The target may have come, gone or changed since draft_open. A stranger who has put a file there
 * in the meantime does not get the result by it. */
static bool take_over(struct draft *draft, struct error *err)
{
    struct stat old;
    bool planted = false;
    if (stat(draft->target, &old) == 0 && S_ISREG(old.st_mode)) {
        planted = old.st_uid != geteuid() && !(draft->replaces && old.st_uid == draft->old.owner);
        if (!examine_old_file(draft, &old, err))
            return false;
        await_lease(draft->target);
    }
    return !draft->replaces ||
           (planted ? permissions_withdraw(draft->fd)
                    : permissions_apply(&draft->old, draft->fd)) ||
           fail_errno(err, "cannot keep its permissions");
}

static bool fail_to_place(struct error *err)
{
    return fail_errno(err, "cannot put the result in place");
}

static bool rename_to_target(struct draft *draft, struct error *err)
{
    sigset_t saved;
    signal_guard_enter(&saved);
    bool renamed = rename(draft->hidden, draft->target) == 0;
    if (renamed)
        forget_hidden_name(draft);
    signal_guard_leave(&saved);
    return renamed || fail_to_place(err);
}

/* A nameless draft does its long waiting before it has a name that SIGKILL could leave behind. It
 * is synced again with one, since a file system need not save a file that has no link. */
static bool publish_by_rename(struct draft *draft, struct error *err)
{
    if (!take_over(draft, err))
        return false;
    if (!is_named(draft) &&
        !(sync_checked(draft, err) && (take_hidden_name(draft, 0) || fail_to_place(err))))
        return false;
    return sync_checked(draft, err) && close_checked(draft, err) && rename_to_target(draft, err);
}

/* Sets *taken, and does nothing, if the target exists. */
static bool publish_by_link(struct draft *draft, bool *taken, struct error *err)
{
    sigset_t saved;
    signal_guard_enter(&saved);
    bool linked = link_nameless(draft, draft->target);
    *taken = !linked && errno == EEXIST;
    bool ok = linked ? close_checked(draft, err) : *taken || fail_to_place(err);
    if (linked && !ok)
        (void)unlink(draft->target);
    signal_guard_leave(&saved);
    return ok;
}

bool draft_publish(struct draft *draft, struct error *err)
{
    bool needs_rename = draft->replaces || is_named(draft);
    if (!needs_rename && !publish_by_link(draft, &needs_rename, err))
        return false;
    return !needs_rename || publish_by_rename(draft, err);
}

void draft_close(struct draft *draft)
{
    if (!draft)
        return;
    if (draft->fd >= 0)
        (void)close(draft->fd);
    if (is_named(draft)) {
        sigset_t saved;
        signal_guard_enter(&saved);
        (void)unlink(draft->hidden);
        forget_hidden_name(draft);
        signal_guard_leave(&saved);
    }
    free(draft);
}
