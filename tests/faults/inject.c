/* Makes the system fail on request. The linker's --wrap puts these functions between tpjoin-faulty
 * and the C library, and the environment drives them:
 *
 *   TPJOIN_FAULT=KIND:N     the Nth call of that kind (alloc, read, write, thread, sync) fails
 *   TPJOIN_FAULT=KIND:N+    so does every later one
 *   TPJOIN_FAULT_ERRNO=N    it fails with this error, in place of the kind's usual one
 *   TPJOIN_FAULT_SIGNAL=N   the process gets this signal there, and the call goes ahead
 *   TPJOIN_FAULT_MARK=FILE  made when the fault strikes, so that a test knows when N is too large
 *   TPJOIN_STUTTER=N        reads and writes move at most N bytes, and every other one gives EINTR
 *   TPJOIN_NO_TMPFILE=1     no file system has O_TMPFILE
 *   TPJOIN_TRACE=FILE       gets a line for each call that writes, syncs or names a file
 *
 * Standard error is spared, so that a failure can still be told. */
#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

/* The linker dictates these names, and a wrapper has no argument that could carry its state. */
/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
#define WRAPPED(name) __typeof__(name) __real_##name, __wrap_##name
WRAPPED(malloc);
WRAPPED(calloc);
WRAPPED(realloc);
WRAPPED(mmap);
WRAPPED(read);
WRAPPED(write);
WRAPPED(pread);
WRAPPED(pwrite);
WRAPPED(pthread_create);
WRAPPED(open);
WRAPPED(fsync);
WRAPPED(sync_file_range);
WRAPPED(linkat);
WRAPPED(rename);

static void leave_mark(void)
{
    const char *path = getenv("TPJOIN_FAULT_MARK");
    int fd = path ? open(path, O_WRONLY | O_CREAT | O_CLOEXEC, S_IRUSR | S_IWUSR) : -1;
    if (fd >= 0)
        close(fd);
}

/* A test that follows a trace must not pass on a part of it. */
static void trace(const char *call)
{
    const char *path = getenv("TPJOIN_TRACE");
    if (!path)
        return;
    int fd = open(path, O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, S_IRUSR | S_IWUSR);
    if (fd < 0 || dprintf(fd, "%s\n", call) < 0 || close(fd) != 0)
        abort();
}

/* A build for coverage saves its counts after this, and checks none of its allocations. */
static __attribute__((destructor)) void stop_faults(void)
{
    unsetenv("TPJOIN_FAULT");
}

/* Counts a call, and tells whether it must fail; errno is then `code`. */
static bool strikes(const char *kind, int code)
{
    static atomic_ulong calls;
    const char *fault = getenv("TPJOIN_FAULT");
    size_t len = strlen(kind);
    if (!fault || strncmp(fault, kind, len) != 0 || fault[len] != ':')
        return false;

    char *rest = NULL;
    unsigned long first = strtoul(fault + len + 1, &rest, 10);
    unsigned long call = atomic_fetch_add(&calls, 1) + 1;
    if (call < first || (call > first && *rest != '+'))
        return false;

    leave_mark();
    const char *number = getenv("TPJOIN_FAULT_SIGNAL");
    if (number) {
        kill(getpid(), (int)strtol(number, NULL, 10));
        return false;
    }
    const char *other = getenv("TPJOIN_FAULT_ERRNO");
    errno = other ? (int)strtol(other, NULL, 10) : code;
    return true;
}

/* Whether a transfer is interrupted. If not, it may be shortened. */
static bool stutters(size_t *size)
{
    static _Thread_local bool interrupted;
    const char *limit = getenv("TPJOIN_STUTTER");
    if (!limit)
        return false;
    size_t most = strtoul(limit, NULL, 10);
    if (*size > most)
        *size = most;
    interrupted = !interrupted;
    if (interrupted)
        errno = EINTR;
    return interrupted;
}

static bool read_fails(size_t *size)
{
    return stutters(size) || strikes("read", EIO);
}

static bool write_fails(int fd, size_t *size)
{
    return fd != STDERR_FILENO && (stutters(size) || strikes("write", ENOSPC));
}

void *__wrap_malloc(size_t size)
{
    return strikes("alloc", ENOMEM) ? NULL : __real_malloc(size);
}

void *__wrap_calloc(size_t count, size_t size)
{
    return strikes("alloc", ENOMEM) ? NULL : __real_calloc(count, size);
}

void *__wrap_realloc(void *old, size_t size)
{
    return strikes("alloc", ENOMEM) ? NULL : __real_realloc(old, size);
}

void *__wrap_mmap(void *at, size_t size, int protection, int flags, int fd, off_t offset)
{
    if (strikes("alloc", ENOMEM))
        return MAP_FAILED;
    return __real_mmap(at, size, protection, flags, fd, offset);
}

ssize_t __wrap_read(int fd, void *to, size_t size)
{
    return read_fails(&size) ? -1 : __real_read(fd, to, size);
}

ssize_t __wrap_pread(int fd, void *to, size_t size, off_t offset)
{
    return read_fails(&size) ? -1 : __real_pread(fd, to, size, offset);
}

ssize_t __wrap_write(int fd, const void *from, size_t size)
{
    trace("write");
    return write_fails(fd, &size) ? -1 : __real_write(fd, from, size);
}

ssize_t __wrap_pwrite(int fd, const void *from, size_t size, off_t offset)
{
    return write_fails(fd, &size) ? -1 : __real_pwrite(fd, from, size, offset);
}

int __wrap_pthread_create(pthread_t *thread, const pthread_attr_t *attributes,
                          void *(*start)(void *), void *argument)
{
    if (strikes("thread", EAGAIN))
        return EAGAIN;
    return __real_pthread_create(thread, attributes, start, argument);
}

int __wrap_open(const char *path, int flags, ...)
{
    bool nameless = (flags & O_TMPFILE) == O_TMPFILE;
    va_list rest;
    va_start(rest, flags);
    mode_t mode = nameless || flags & O_CREAT ? va_arg(rest, mode_t) : 0;
    va_end(rest);
    if (nameless && getenv("TPJOIN_NO_TMPFILE")) {
        errno = EOPNOTSUPP;
        return -1;
    }
    return __real_open(path, flags, mode);
}

int __wrap_fsync(int fd)
{
    trace("fsync");
    return strikes("sync", EIO) ? -1 : __real_fsync(fd);
}

int __wrap_sync_file_range(int fd, off64_t offset, off64_t count, unsigned flags)
{
    trace(flags == SYNC_FILE_RANGE_WRITE ? "write-back" : "wait");
    return __real_sync_file_range(fd, offset, count, flags);
}

int __wrap_linkat(int from_folder, const char *from, int to_folder, const char *to, int flags)
{
    trace("link");
    return __real_linkat(from_folder, from, to_folder, to, flags);
}

int __wrap_rename(const char *from, const char *to)
{
    trace("rename");
    return __real_rename(from, to);
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
