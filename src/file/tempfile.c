/* A temporary file lives in its target's folder, so publishing it copies nothing.
 *
 * A nameless temporary file (O_TMPFILE) is linked straight to a new target. A link cannot replace a
 * file, so for an existing target it gets a hidden name and is renamed. Where the file system has
 * no O_TMPFILE (NFS) or /proc is not mounted, the temporary file has the hidden name from the
 * start.
 *
 * Any rename may replace a file, if only one that has just appeared, and the new name may reach the
 * disk before the content. So a temporary file is synced before it is renamed, and a power cut
 * leaves the old file or the new one. Syncing the folder would only settle which. It is not done,
 * as it could fail when the old file is already gone. */
#include "file/tempfile.h"

#include "base/buffer.h"
#include "base/io.h"
#include "base/shrink.h"
#include "file/permissions.h"
#include "file/signal_guard.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum { NAME_ATTEMPTS = 1000, SHORT_NAME_MAX = 48, WRITE_BACK_SIZE = 4 << 20 };

#define WAY_ROUND "; choose another name, or redirect standard output to it"

struct tempfile {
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

static bool set_names(struct tempfile *temp, const char *target)
{
    if (strlen(target) >= sizeof temp->target) {
        errno = ENAMETOOLONG;
        return false;
    }
    memcpy(temp->target, target, strlen(target) + 1);
    const char *slash = strrchr(target, '/');
    struct text folder = slash ? (struct text){target, (size_t)(slash - target) + 1} : TEXT("./");
    memcpy(temp->folder, folder.ptr, folder.len);
    return true;
}

static bool is_mount_point(const char *path)
{
    struct statx status;
    return statx(AT_FDCWD, path, 0, 0, &status) == 0 &&
           (status.stx_attributes & STATX_ATTR_MOUNT_ROOT);
}

static bool sticky_folder_forbids(const struct tempfile *temp, const struct stat *old)
{
    struct stat folder;
    uid_t user = geteuid();
    return user != 0 && old->st_uid != user && stat(temp->folder, &folder) == 0 &&
           (folder.st_mode & S_ISVTX) && folder.st_uid != user;
}

/* A rename ignores the old file's permissions, so they are honoured here. */
static bool may_replace(const struct tempfile *temp, const struct stat *old, struct error *err)
{
    if (!(old->st_mode & (S_IWUSR | S_IWGRP | S_IWOTH)))
        return fail_system(err, "the file is read-only; make it writable or choose another name");
    if (faccessat(AT_FDCWD, temp->target, W_OK, AT_EACCESS) != 0)
        return fail_errno(err, "cannot write");
    if (is_mount_point(temp->target))
        return fail_system(err, "cannot replace a file that is a mount point" WAY_ROUND);
    if (sticky_folder_forbids(temp, old))
        return fail_system(err, "cannot replace another user's file in this folder" WAY_ROUND);
    return true;
}

static bool is_named(const struct tempfile *temp)
{
    return temp->guarded.path != NULL;
}

static bool create_nameless(struct tempfile *temp, mode_t mode)
{
    temp->fd = open(temp->folder, O_TMPFILE | O_WRONLY | O_CLOEXEC, mode);
    if (temp->fd < 0)
        return false;
    (void)snprintf(temp->handle, sizeof temp->handle, "/proc/self/fd/%d", temp->fd);
    if (access(temp->handle, F_OK) == 0)
        return true;
    (void)close(temp->fd);
    temp->fd = -1;
    return false;
}

static bool link_nameless(const struct tempfile *temp, const char *path)
{
    return linkat(AT_FDCWD, temp->handle, AT_FDCWD, path, AT_SYMLINK_FOLLOW) == 0;
}

static bool create_hidden(struct tempfile *temp, mode_t mode)
{
    temp->fd = open(temp->hidden, O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, mode);
    return temp->fd >= 0;
}

/* Gives the open temporary file a hidden name, or creates it under one. */
static bool take_hidden_name(struct tempfile *temp, mode_t mode)
{
    sigset_t saved;
    signal_guard_enter(&saved);
    for (int attempt = 0; attempt < NAME_ATTEMPTS; attempt++) {
        (void)snprintf(temp->hidden, sizeof temp->hidden, "%s.tpjoin-%d-%d", temp->folder,
                       (int)getpid(), attempt);
        if (temp->fd >= 0 ? link_nameless(temp, temp->hidden) : create_hidden(temp, mode)) {
            temp->guarded.path = temp->hidden;
            signal_guard_add(&temp->guarded);
            break;
        }
        if (errno != EEXIST)
            break;
    }
    signal_guard_leave(&saved);
    return is_named(temp);
}

static void forget_hidden_name(struct tempfile *temp)
{
    signal_guard_remove(&temp->guarded);
    temp->guarded.path = NULL;
}

static bool create(struct tempfile *temp, enum tempfile_kind kind, mode_t mode)
{
    return (kind == TEMPFILE_NAMELESS && create_nameless(temp, mode)) ||
           take_hidden_name(temp, mode);
}

static bool examine_old_file(struct tempfile *temp, const struct stat *old, struct error *err)
{
    temp->replaces = true;
    return may_replace(temp, old, err) && (permissions_read(&temp->old, temp->target, old) ||
                                           fail_errno(err, "cannot read its permissions"));
}

/* A replacement is private until it is complete. */
static bool start_replacement(struct tempfile *temp, enum tempfile_kind kind,
                              const struct stat *old, struct error *err)
{
    if (!examine_old_file(temp, old, err))
        return false;
    if (create(temp, kind, PRIVATE_MODE))
        return true;
    if (errno == EACCES)
        return fail_system(err, "cannot replace a file whose folder is not writable" WAY_ROUND);
    return fail_errno(err, "cannot create its replacement");
}

static bool start(struct tempfile *temp, const char *target, enum tempfile_kind kind,
                  struct error *err)
{
    struct stat old;
    if (!set_names(temp, target))
        return fail_errno(err, "cannot create");
    if (stat(target, &old) == 0)
        return start_replacement(temp, kind, &old, err);
    return (errno == ENOENT && create(temp, kind, DEFFILEMODE)) || fail_errno(err, "cannot create");
}

struct tempfile *tempfile_open(const char *target, enum tempfile_kind kind, struct error *err)
{
    struct tempfile *temp = allocate(sizeof *temp, err);
    if (!temp)
        return NULL;
    temp->fd = -1;
    if (start(temp, target, kind, err))
        return temp;
    tempfile_close(temp);
    return NULL;
}

int tempfile_fd(const struct tempfile *temp)
{
    return temp->fd;
}

/* This only shortens the wait for fsync. Without a flag to wait it takes no error away from fsync,
 * so its own failure does not matter. It goes by whole steps, to leave the last page alone. */
void tempfile_start_write_back(struct tempfile *temp)
{
    if (!temp->replaces && !is_named(temp))
        return;
    off_t step = (off_t)SHRUNK(WRITE_BACK_SIZE);
    off_t end = lseek(temp->fd, 0, SEEK_CUR) / step * step;
    if (end <= temp->written_back)
        return;
    (void)sync_file_range(temp->fd, temp->written_back, end - temp->written_back,
                          SYNC_FILE_RANGE_WRITE);
    temp->written_back = end;
}

/* A file system that cannot sync promises nothing to anyone, and is no reason to fail. */
static bool sync_checked(const struct tempfile *temp, struct error *err)
{
    while (fsync(temp->fd) != 0) {
        if (errno == EINVAL || errno == ENOTSUP || errno == ENOSYS)
            break;
        if (errno != EINTR)
            return fail_errno(err, "is left as it was, since the result cannot be put on the disk");
    }
    return true;
}

/* A network file system may report a failed write only here. */
static bool close_checked(struct tempfile *temp, struct error *err)
{
    int fd = temp->fd;
    temp->fd = -1;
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

/* The target may have come, gone or changed since tempfile_open. A stranger who has put a file
 * there in the meantime does not get the result by it. */
static bool take_over(struct tempfile *temp, struct error *err)
{
    struct stat old;
    bool planted = false;
    if (stat(temp->target, &old) == 0 && S_ISREG(old.st_mode)) {
        planted = old.st_uid != geteuid() && !(temp->replaces && old.st_uid == temp->old.owner);
        if (!examine_old_file(temp, &old, err))
            return false;
        await_lease(temp->target);
    }
    return !temp->replaces ||
           (planted ? permissions_withdraw(temp->fd) : permissions_apply(&temp->old, temp->fd)) ||
           fail_errno(err, "cannot keep its permissions");
}

static bool fail_to_place(struct error *err)
{
    return fail_errno(err, "cannot put the result in place");
}

static bool rename_to_target(struct tempfile *temp, struct error *err)
{
    sigset_t saved;
    signal_guard_enter(&saved);
    bool renamed = rename(temp->hidden, temp->target) == 0;
    if (renamed)
        forget_hidden_name(temp);
    signal_guard_leave(&saved);
    return renamed || fail_to_place(err);
}

/* A nameless temporary file does its long waiting before it has a name that SIGKILL could leave
 * behind. It is synced again with one, since a file system need not save a file that has no link.
 */
static bool publish_by_rename(struct tempfile *temp, struct error *err)
{
    if (!take_over(temp, err))
        return false;
    if (!is_named(temp) &&
        !(sync_checked(temp, err) && (take_hidden_name(temp, 0) || fail_to_place(err))))
        return false;
    return sync_checked(temp, err) && close_checked(temp, err) && rename_to_target(temp, err);
}

/* Sets *taken, and does nothing, if the target exists. */
static bool publish_by_link(struct tempfile *temp, bool *taken, struct error *err)
{
    sigset_t saved;
    signal_guard_enter(&saved);
    bool linked = link_nameless(temp, temp->target);
    *taken = !linked && errno == EEXIST;
    bool ok = linked ? close_checked(temp, err) : *taken || fail_to_place(err);
    if (linked && !ok)
        (void)unlink(temp->target);
    signal_guard_leave(&saved);
    return ok;
}

bool tempfile_publish(struct tempfile *temp, struct error *err)
{
    bool needs_rename = temp->replaces || is_named(temp);
    if (!needs_rename && !publish_by_link(temp, &needs_rename, err))
        return false;
    return !needs_rename || publish_by_rename(temp, err);
}

void tempfile_close(struct tempfile *temp)
{
    if (!temp)
        return;
    if (temp->fd >= 0)
        (void)close(temp->fd);
    if (is_named(temp)) {
        sigset_t saved;
        signal_guard_enter(&saved);
        (void)unlink(temp->hidden);
        forget_hidden_name(temp);
        signal_guard_leave(&saved);
    }
    free(temp);
}
