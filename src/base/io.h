/* open, read and write without their surprises: EINTR, EAGAIN and short counts.
 * Failures leave errno. */
#ifndef TPJOIN_BASE_IO_H
#define TPJOIN_BASE_IO_H

#include "base/text.h"

/* Opens a file that exists, closed on exec. It waits for another process to give up a lease, but
 * not for the other end of a FIFO, and so the descriptor may be non-blocking. */
int io_open(const char *path, int flags);
/* Waits for at least one byte. *got is 0 only at the end of the file. */
bool io_read(int fd, char *to, size_t size, size_t *got);
bool io_write(int fd, struct text bytes);
/* Reads exactly `size` bytes; a file that ends sooner gives EIO. */
bool io_read_at(int fd, char *to, size_t size, uint64_t offset);
bool io_write_at(int fd, struct text bytes, uint64_t offset);
/* Lets the two ends of a pipe run longer without waiting for each other. It does nothing to
 * a pipe that someone has made small, to anything else, or if the system refuses. */
void io_enlarge_pipe(int fd);

static inline bool is_standard_stream(const char *path)
{
    return strcmp(path, "-") == 0;
}

#endif
