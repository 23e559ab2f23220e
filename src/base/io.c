#include "base/io.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

int io_open(const char *path, int flags)
{
    flags |= O_CLOEXEC | O_NOCTTY;
    int fd = open(path, flags | O_NONBLOCK);
    if (fd >= 0 || (errno != EWOULDBLOCK && errno != EINTR))
        return fd;
    do
        fd = open(path, flags);
    while (fd < 0 && errno == EINTR);
    return fd;
}

/* Whether a call that gave `result` and moved no byte is worth making again. A descriptor that
 * another process left non-blocking is waited for. */
static bool retry(ssize_t result, int fd, short event)
{
    if (result == 0)
        errno = EIO;
    if (errno != EAGAIN)
        return errno == EINTR;
    struct pollfd wanted = {.fd = fd, .events = event};
    return poll(&wanted, 1, -1) >= 0 || errno == EINTR;
}

bool io_read(int fd, char *to, size_t size, size_t *got)
{
    ssize_t result = 0;
    while ((result = read(fd, to, size)) < 0)
        if (!retry(result, fd, POLLIN))
            return false;
    *got = (size_t)result;
    return true;
}

bool io_write(int fd, struct text bytes)
{
    for (size_t done = 0; done < bytes.len;) {
        ssize_t result = write(fd, bytes.ptr + done, bytes.len - done);
        if (result > 0)
            done += (size_t)result;
        else if (!retry(result, fd, POLLOUT))
            return false;
    }
    return true;
}

bool io_read_at(int fd, char *to, size_t size, uint64_t offset)
{
    for (size_t done = 0; done < size;) {
        ssize_t result = pread(fd, to + done, size - done, (off_t)(offset + done));
        if (result > 0)
            done += (size_t)result;
        else if (!retry(result, fd, POLLIN))
            return false;
    }
    return true;
}

bool io_write_at(int fd, struct text bytes, uint64_t offset)
{
    for (size_t done = 0; done < bytes.len;) {
        ssize_t result = pwrite(fd, bytes.ptr + done, bytes.len - done, (off_t)(offset + done));
        if (result > 0)
            done += (size_t)result;
        else if (!retry(result, fd, POLLOUT))
            return false;
    }
    return true;
}

void io_enlarge_pipe(int fd)
{
    enum { USUAL_SIZE = 64 << 10, PIPE_SIZE = 1 << 20 }; /* Linux grants no more by default */
    int size = fcntl(fd, F_GETPIPE_SZ);
    if (size >= USUAL_SIZE && size < PIPE_SIZE)
        (void)fcntl(fd, F_SETPIPE_SZ, PIPE_SIZE);
}
