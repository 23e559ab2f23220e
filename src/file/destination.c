/* A descriptor is a link in /proc that reads like a link to its file. To follow it would be to
 * replace the file behind the back of whoever has it open. Such links have endless spellings
 * (/proc/thread-self/fd/1, /dev//fd/./1, a link to /dev/fd), so the kernel is asked what folder a
 * name is in. */
#include "file/destination.h"

#include <errno.h>
#include <linux/magic.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>

enum {
    LINK_LIMIT = 40, /* as in the kernel */
    NO_DESCRIPTOR = -1,
};

static size_t folder_length(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? (size_t)(slash - path) + 1 : 0;
}

static int number_in(const char *name)
{
    char *end = NULL;
    long number = strtol(name, &end, 10);
    return ascii_is_digit(*name) && *end == '\0' && number <= INT_MAX ? (int)number : NO_DESCRIPTOR;
}

/* These names work even where /proc is not mounted. */
static int customary_descriptor(const char *path)
{
    if (strcmp(path, "/dev/stdout") == 0)
        return STDOUT_FILENO;
    if (strcmp(path, "/dev/stderr") == 0)
        return STDERR_FILENO;
    struct text folder = {path, folder_length(path)};
    bool known = text_equal(folder, TEXT("/dev/fd/")) || text_equal(folder, TEXT("/proc/self/fd/"));
    return known ? number_in(path + folder.len) : NO_DESCRIPTOR;
}

static bool same_inode(const struct stat *a, const struct stat *b)
{
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

/* Whether the path's folder is one of /proc that is called fd, wherever /proc is mounted. */
static bool is_among_descriptors(const char *path)
{
    char folder[PATH_MAX + sizeof "/../fd"];
    char *end = mempcpy(folder, path, folder_length(path));
    struct statfs system;
    struct stat itself;
    struct stat namesake;
    memcpy(end, ".", sizeof ".");
    if (statfs(folder, &system) != 0 || system.f_type != PROC_SUPER_MAGIC ||
        stat(folder, &itself) != 0)
        return false;
    memcpy(end, "../fd", sizeof "../fd");
    return stat(folder, &namesake) == 0 && same_inode(&itself, &namesake);
}

/* A shell's /proc/$$/fd/1 counts as ours if we have that file under that number. Writing through
 * our copy moves the shell's position too, so that what it writes next comes after.
 * The mode of the link tells how the descriptor was opened. */
static bool find_holder(struct destination *out)
{
    struct stat link;
    struct stat theirs;
    struct stat ours;
    out->holder = HOLDER_NO_WRITER;
    if (lstat(out->path, &link) != 0 || stat(out->path, &theirs) != 0)
        return errno == ENOENT;
    if (fstat(out->descriptor, &ours) == 0 && same_inode(&ours, &theirs))
        out->holder = HOLDER_SELF;
    else if (link.st_mode & S_IWUSR || !S_ISREG(theirs.st_mode))
        out->holder = HOLDER_OTHER_WRITING;
    return true;
}

/* Overwrites the path from position `at` on. */
static bool splice_path(char path[PATH_MAX], size_t at, struct text tail)
{
    if (at + tail.len >= PATH_MAX) {
        errno = ENAMETOOLONG;
        return false;
    }
    memcpy(path + at, tail.ptr, tail.len);
    path[at + tail.len] = '\0';
    return true;
}

bool destination_find(const char *path, struct destination *out)
{
    out->holder = HOLDER_NONE;
    if (!splice_path(out->path, 0, text_of(path)))
        return false;
    for (int links = 0; links <= LINK_LIMIT; links++) {
        out->descriptor = customary_descriptor(out->path);
        if (out->descriptor != NO_DESCRIPTOR) {
            out->holder = HOLDER_SELF;
            return true;
        }
        size_t folder = folder_length(out->path);
        out->descriptor = number_in(out->path + folder);
        if (out->descriptor != NO_DESCRIPTOR && is_among_descriptors(out->path))
            return find_holder(out);
        char next[PATH_MAX];
        ssize_t len = readlink(out->path, next, sizeof next);
        if (len <= 0)
            return errno == EINVAL || errno == ENOENT;
        if (!splice_path(out->path, next[0] == '/' ? 0 : folder, (struct text){next, (size_t)len}))
            return false;
    }
    errno = ELOOP;
    return false;
}
