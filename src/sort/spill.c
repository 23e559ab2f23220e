#include "sort/spill.h"

#include "base/io.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

void spill_init(struct spill *spill, const char *directory)
{
    *spill = (struct spill){.directory = directory, .lock = PTHREAD_MUTEX_INITIALIZER, .fd = -1};
}

void spill_close(struct spill *spill)
{
    /* All that was needed has been read back, so a failure here loses nothing. */
    if (spill->fd >= 0)
        (void)close(spill->fd);
    spill->fd = -1;
}

static bool fail_to(const struct spill *spill, const char *verb, struct error *err)
{
    error_set_errno(err, "cannot %s a temporary file in %s", verb,
                    show(text_of(spill->directory)).text);
    return fail_system(err, "%s; -T names another folder, and a larger -S may need none",
                       err->message);
}

/* For file systems without O_TMPFILE: the file has a name for a moment. */
static int open_and_unlink(const char *directory)
{
    char path[PATH_MAX];
    int len = snprintf(path, sizeof path, "%s/tpjoinXXXXXX", directory);
    if (len < 0 || (size_t)len >= sizeof path) {
        errno = ENAMETOOLONG;
        return -1;
    }
    int fd = mkostemp(path, O_CLOEXEC);
    if (fd >= 0 && unlink(path) != 0) {
        int cause = errno;
        (void)close(fd);
        errno = cause;
        return -1;
    }
    return fd;
}

bool spill_reserve(struct spill *spill, uint64_t size, struct extent *out, struct error *err)
{
    pthread_mutex_lock(&spill->lock);
    if (spill->fd < 0)
        spill->fd = open(spill->directory, O_TMPFILE | O_RDWR | O_EXCL | O_CLOEXEC, 0600);
    if (spill->fd < 0 && (errno == EOPNOTSUPP || errno == EISDIR))
        spill->fd = open_and_unlink(spill->directory);
    bool made = spill->fd >= 0 || fail_to(spill, "make", err);
    *out = (struct extent){spill->size, spill->size + size};
    spill->size = out->end;
    pthread_mutex_unlock(&spill->lock);
    return made;
}

void spill_unreserve(struct spill *spill, struct extent unused)
{
    pthread_mutex_lock(&spill->lock);
    if (spill->size == unused.end)
        spill->size = unused.begin;
    pthread_mutex_unlock(&spill->lock);
}

void spill_release(const struct spill *spill, struct extent extent)
{
    (void)fallocate(spill->fd, FALLOC_FL_PUNCH_HOLE | FALLOC_FL_KEEP_SIZE, (off_t)extent.begin,
                    (off_t)(extent.end - extent.begin));
}

bool spill_write(const struct spill *spill, struct text bytes, uint64_t offset, struct error *err)
{
    return io_write_at(spill->fd, bytes, offset) || fail_to(spill, "write", err);
}

bool spill_read(const struct spill *spill, char *to, size_t size, uint64_t offset,
                struct error *err)
{
    return io_read_at(spill->fd, to, size, offset) || fail_to(spill, "read", err);
}
