/* What a path leads to, after its symbolic links, decides how it is written:
 *
 *   a descriptor (/dev/stdout, /dev/fd/N)   through that descriptor, so the shell's >> appends
 *   a descriptor of another process         in place, after what the file holds
 *   a device or a FIFO                      in place
 *   a regular file, or nothing yet          as a tempfile that takes its place at the end */
#include "file/outfile.h"

#include "base/io.h"
#include "base/shrink.h"
#include "file/destination.h"
#include "file/gzip_writer.h"
#include "file/tempfile.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum { OUTPUT_WRITE_SIZE = 256 << 10 }; /* the size that ext4 took fastest */

struct outfile {
    const char *label;
    int fd;
    bool owns_fd; /* so it is neither a temporary file's nor standard output */
    struct tempfile *temp;
    struct gzip_writer *gzip;
};

/* One that is closed on exec was not inherited: it is an input or a spill file of this process. */
static bool is_inherited_for_writing(int fd)
{
    int flags = fcntl(fd, F_GETFL);
    return flags >= 0 && (flags & O_ACCMODE) != O_RDONLY && fcntl(fd, F_GETFD) == 0;
}

static bool own(struct outfile *file, int fd, struct error *err)
{
    file->fd = fd;
    file->owns_fd = fd >= 0;
    return fd >= 0 || fail_errno(err, "cannot open");
}

static bool open_standard_output(struct outfile *file, struct error *err)
{
    file->fd = STDOUT_FILENO;
    return is_inherited_for_writing(file->fd) || fail_system(err, "not open for writing");
}

static bool open_in_place(struct outfile *file, const char *path, int flags, struct error *err)
{
    int fd = -1;
    do
        fd = open(path, flags | O_NOCTTY | O_CLOEXEC); /* a FIFO waits for its reader */
    while (fd < 0 && errno == EINTR);
    return own(file, fd, err);
}

static bool open_descriptor(struct outfile *file, const struct destination *to, struct error *err)
{
    if (to->holder == HOLDER_OTHER_WRITING)
        return open_in_place(file, to->path, O_WRONLY | O_APPEND, err);
    if (to->holder != HOLDER_SELF || !is_inherited_for_writing(to->descriptor))
        return fail_system(err, "descriptor %d is not open for writing", to->descriptor);
    return own(file, fcntl(to->descriptor, F_DUPFD_CLOEXEC, STDERR_FILENO + 1), err);
}

static bool open_path(struct outfile *file, const char *path, struct error *err)
{
    struct destination to;
    if (!destination_find(path, &to))
        return fail_errno(err, "cannot open");
    if (to.holder != HOLDER_NONE)
        return open_descriptor(file, &to, err);

    /* This asks about `path`, so that the kernel's rules on whose links to follow apply. */
    struct stat status;
    bool exists = stat(path, &status) == 0;
    if (!exists && errno != ENOENT)
        return fail_errno(err, "cannot open");
    if (exists ? S_ISDIR(status.st_mode) : to.path[strlen(to.path) - 1] == '/')
        return fail_system(err, "is a directory; give the name of a file");
    if (exists && !S_ISREG(status.st_mode))
        return open_in_place(file, path, O_WRONLY, err);

    file->temp = tempfile_open(to.path, TEMPFILE_NAMELESS, err);
    if (file->temp)
        file->fd = tempfile_fd(file->temp);
    return file->temp != NULL;
}

/* Puts the file's name in front of the message, and is false. */
static bool blame(const struct outfile *file, struct error *err)
{
    error_prefix(err, "%s: ", show(text_of(file->label)).text);
    return false;
}

static bool start(struct outfile *file, const char *path, struct error *err)
{
    if (!path || is_standard_stream(path)) {
        file->label = "standard output";
        return open_standard_output(file, err) || blame(file, err);
    }
    if (*path == '\0')
        return fail_usage(err, "the name of an output file is empty; use - for standard output");
    file->label = path;
    if (without_gzip_suffix(path).len < strlen(path)) {
        file->gzip = gzip_writer_new();
        if (!file->gzip)
            return fail_memory(err);
    }
    return open_path(file, path, err) || blame(file, err);
}

struct outfile *outfile_open(const char *path, struct error *err)
{
    struct outfile *file = allocate(sizeof *file, err);
    if (!file)
        return NULL;
    if (!start(file, path, err)) {
        outfile_close(file);
        return NULL;
    }
    io_enlarge_pipe(file->fd);
    return file;
}

static bool fail_to_write(const struct outfile *file, struct error *err)
{
    bool reader_gone = errno == EPIPE;
    error_set_errno(err, "cannot write");
    if (reader_gone)
        err->kind = ERROR_QUIET;
    return blame(file, err);
}

bool outfile_write(struct outfile *file, struct text bytes, struct error *err)
{
    size_t size = SHRUNK(OUTPUT_WRITE_SIZE);
    while (bytes.len > 0) {
        struct text piece = {bytes.ptr, bytes.len < size + size / 2 ? bytes.len : size};
        if (!(file->gzip ? gzip_writer_write(file->gzip, file->fd, piece)
                         : io_write(file->fd, piece)))
            return fail_to_write(file, err);
        if (file->temp)
            tempfile_start_write_back(file->temp);
        drop_bytes(&bytes, piece.len);
    }
    return true;
}

void outfile_help(struct outfile *file)
{
    if (file->gzip)
        gzip_writer_help(file->gzip);
}

bool outfile_drain(struct outfile *file, struct buffer *bytes, struct error *err)
{
    bool written = bytes->failed ? fail_memory(err) : outfile_write(file, buffer_text(bytes), err);
    buffer_clear(bytes);
    return written;
}

static bool write_to_file(void *file, struct text bytes, struct error *err)
{
    return outfile_write(file, bytes, err);
}

struct outlet outfile_outlet(struct outfile *file)
{
    return (struct outlet){.write = write_to_file, .context = file};
}

bool outfile_commit(struct outfile *file, struct error *err)
{
    if (file->gzip && !gzip_writer_finish(file->gzip, file->fd))
        return fail_to_write(file, err);
    if (file->temp)
        return tempfile_publish(file->temp, err) || blame(file, err);
    file->owns_fd = false;
    return close(file->fd) == 0 || fail_to_write(file, err);
}

void outfile_close(struct outfile *file)
{
    if (!file)
        return;
    if (file->owns_fd)
        (void)close(file->fd);
    tempfile_close(file->temp);
    gzip_writer_free(file->gzip);
    free(file);
}

bool outfile_print(struct buffer *text, struct error *err)
{
    struct outfile *file = outfile_open(NULL, err);
    bool written = file && outfile_drain(file, text, err) && outfile_commit(file, err);
    outfile_close(file);
    buffer_free(text);
    return written;
}
