/* Two bytes tell gzip from the rest, which goes from read() straight to the caller.
 *
 * gzip goes through inflate, not gzread, which takes a truncated file for a short one and drops
 * what follows the last member. Here only zeros, as tapes and dd leave them, may follow. zlib
 * reads each member's header, and the codec the rest of it. */
#include "csv/infile.h"

#include "base/io.h"
#include "base/shrink.h"
#include "csv/bgzf.h"
#include "csv/codec.h"
#include "csv/lines.h"
#include "csv/zlib_memory.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum { GZIP_FIRST = 0x1F, GZIP_SECOND = 0x8B, GZIP_ONLY = 16, GZIP_INPUT_SIZE = 64 << 10 };

struct gunzip {
    z_stream stream;
    struct inflater *inflater;
    int status; /* inflate's last */
    bool between_members;
    struct bgzf_watch bgzf;
    char input[GZIP_INPUT_SIZE];
};

bool infile_open(struct infile *file, const char *path, struct error *err)
{
    bool named = !is_standard_stream(path);
    file->label = show(text_of(named ? path : "standard input"));
    const char *label = file->label.text;
    /* A plain open would wait for a FIFO's writer, who may be waiting at the other input. */
    file->fd = named ? io_open(path, O_RDONLY) : STDIN_FILENO;
    file->owns_fd = named && file->fd >= 0;
    struct stat status;
    if (file->fd < 0 || fstat(file->fd, &status) != 0)
        return fail_errno(err, "%s: cannot open", label);
    if (S_ISDIR(status.st_mode))
        return fail(err, "%s: is a directory; name a CSV or TSV file", label);
    file->is_fifo = S_ISFIFO(status.st_mode);
    return true;
}

void infile_close(struct infile *file)
{
    if (file->gunzip) {
        (void)inflateEnd(&file->gunzip->stream);
        free(file->gunzip->inflater);
    }
    free(file->gunzip);
    if (file->owns_fd)
        (void)close(file->fd); /* nothing was written, so nothing can be lost */
}

static void count_lines(struct line_count *count, struct text bytes)
{
    bytes.len = smaller(bytes.len, count->bytes_left);
    if (bytes.len == 0)
        return;
    count->lines += count_line_ends(bytes) - (count->after_return && *bytes.ptr == '\n');
    count->after_return = bytes.ptr[bytes.len - 1] == '\r';
    count->bytes_left -= bytes.len;
}

/* The end is remembered, because a terminal or a FIFO may have more to give after it. */
static bool read_fd(struct infile *file, char *to, size_t size, size_t *got, struct error *err)
{
    *got = 0;
    if (!file->ended && !io_read(file->fd, to, size, got))
        return fail_errno(err, "%s: cannot read", file->label.text);
    file->ended = *got == 0;
    count_lines(&file->range, (struct text){to, *got});
    atomic_fetch_add_explicit(&file->consumed, *got, memory_order_relaxed);
    return true;
}

/* Until a FIFO has had a writer, read() reports its end, but poll() waits. */
static bool await_writer(const struct infile *file, struct error *err)
{
    struct pollfd wanted = {.fd = file->fd, .events = POLLIN};
    while (poll(&wanted, 1, -1) < 0)
        if (errno != EINTR)
            return fail_errno(err, "%s: cannot wait for a writer", file->label.text);
    return true;
}

static bool begin_member(struct infile *file, struct error *err)
{
    struct gunzip *gunzip = file->gunzip;
    gunzip->between_members = false;
    if (!codec_begin_member(&gunzip->inflater))
        return fail_memory(err);
    return (inflateReset(&gunzip->stream) == Z_OK &&
            bgzf_begin_member(&gunzip->bgzf, &gunzip->stream)) ||
           fail_system(err, "%s: zlib cannot start; unpack it through a pipe: <(gzip -dc FILE)",
                       file->label.text);
}

static bool begin_gzip(struct infile *file, struct error *err)
{
    struct gunzip *gunzip = malloc(sizeof *gunzip);
    if (!gunzip)
        return fail_memory(err);
    gunzip->inflater = NULL;
    gunzip->status = Z_OK;
    gunzip->bgzf.unfinished = false;
    gunzip->stream = (z_stream){.next_in = (Bytef *)file->magic,
                                .avail_in = sizeof file->magic,
                                .zalloc = zlib_allocate,
                                .zfree = zlib_free};
    if (inflateInit2(&gunzip->stream, MAX_WBITS + GZIP_ONLY) != Z_OK) {
        free(gunzip);
        return fail_memory(err);
    }
    file->gunzip = gunzip;
    return begin_member(file, err);
}

static bool begin(struct infile *file, struct error *err)
{
    file->begun = true;
    if (file->is_fifo)
        io_enlarge_pipe(file->fd);
    if (file->is_fifo && file->owns_fd && !await_writer(file, err))
        return false;
    size_t len = 0;
    for (size_t got = 0; len < sizeof file->magic && !file->ended; len += got)
        if (!read_fd(file, file->magic + len, sizeof file->magic - len, &got, err))
            return false;
    if (file->magic[0] == GZIP_FIRST && (unsigned char)file->magic[1] == GZIP_SECOND)
        return begin_gzip(file, err);
    file->unread = (struct text){file->magic, len};
    return true;
}

/* Passes over zeros, and starts the next member if the input holds more. */
static bool seek_member(struct infile *file, struct error *err)
{
    z_stream *stream = &file->gunzip->stream;
    for (; stream->avail_in > 0 && *stream->next_in == 0; stream->avail_in--)
        stream->next_in++;
    if (stream->avail_in == 0)
        return true;
    if (*stream->next_in != GZIP_FIRST)
        return fail(err, "%s: other data follows the gzip data; compress the whole file again",
                    file->label.text);
    return begin_member(file, err);
}

static bool fail_without_marker(const struct infile *file, struct error *err)
{
    return fail(err,
                "%s: the BGZF (bgzip) data is truncated, as its end marker is missing; get a "
                "complete copy or, if you know it to be whole, read it as <(gzip -dc FILE)",
                file->label.text);
}

static bool is_fault(int status)
{
    return status != Z_OK && status != Z_STREAM_END && status != Z_BUF_ERROR;
}

/* A fault that follows some output is kept for the next call: zlib does not promise to repeat it.
 */
static bool inflate_some(struct infile *file, size_t *got, struct error *err)
{
    struct gunzip *gunzip = file->gunzip;
    z_stream *stream = &gunzip->stream;
    size_t room = stream->avail_out;
    if (bgzf_broken_off(&gunzip->bgzf))
        return fail_without_marker(file, err);
    if (!is_fault(gunzip->status))
        gunzip->status = bgzf_has_header(&gunzip->bgzf) ? codec_inflate(gunzip->inflater, stream)
                                                        : inflate(stream, Z_BLOCK);
    int status = gunzip->status;
    *got = room - stream->avail_out;
    gunzip->between_members = status == Z_STREAM_END;
    if (gunzip->between_members)
        bgzf_end_member(&gunzip->bgzf, stream);
    if (status == Z_MEM_ERROR)
        return fail_memory(err);
    if (*got > 0 || !is_fault(status))
        return true;
    return fail(err, "%s: the gzip data is corrupt (%s); get an intact copy", file->label.text,
                stream->msg ? stream->msg : zError(status));
}

static bool check_end(const struct infile *file, struct error *err)
{
    if (!file->gunzip->between_members)
        return fail(err, "%s: the gzip data is truncated; get a complete copy", file->label.text);
    return !file->gunzip->bgzf.unfinished || fail_without_marker(file, err);
}

static bool read_gzip(struct infile *file, char *to, size_t size, size_t *got, struct error *err)
{
    struct gunzip *gunzip = file->gunzip;
    z_stream *stream = &gunzip->stream;
    stream->next_out = (Bytef *)to;
    stream->avail_out = size < UINT_MAX ? (uInt)size : UINT_MAX;
    for (*got = 0;;) {
        if (gunzip->between_members && !seek_member(file, err))
            return false;
        if (!gunzip->between_members && !inflate_some(file, got, err))
            return false;
        if (*got > 0)
            return true;
        if (stream->avail_in > 0)
            continue;
        size_t len = 0;
        if (!read_fd(file, gunzip->input, SHRUNK(GZIP_INPUT_SIZE), &len, err))
            return false;
        if (len == 0)
            return check_end(file, err);
        stream->next_in = (Bytef *)gunzip->input;
        stream->avail_in = (uInt)len;
    }
}

bool infile_seek(struct infile *file, uint64_t begin, uint64_t end, struct error *err)
{
    file->unread = TEXT("");
    file->ended = false;
    file->range = (struct line_count){.bytes_left = end - begin};
    return lseek(file->fd, (off_t)begin, SEEK_SET) >= 0 ||
           fail_errno(err, "%s: cannot read", file->label.text);
}

bool infile_read(struct infile *file, char *to, size_t size, size_t *got, struct error *err)
{
    if (!file->begun && !begin(file, err))
        return false;
    if (file->gunzip)
        return read_gzip(file, to, size, got, err);
    if (file->unread.len == 0)
        return read_fd(file, to, size, got, err);
    *got = move_bytes(&file->unread, to, size);
    return true;
}
