/* zlib does not promise the same output for input that arrives in different pieces, so it is always
 * given blocks of one size. Its default gzip header holds no name and no time. */
#include "file/gzip_writer.h"

#include "base/io.h"
#include "base/shrink.h"
#include "csv/infile.h"

#include <errno.h>
#include <stdlib.h>
#include <zlib.h>

enum { GZIP_BLOCK_SIZE = 128 << 10, GZIP_WINDOW_BITS = MAX_WBITS + 16, MEMORY_LEVEL = 8 };

struct gzip_writer {
    z_stream stream;
    size_t waiting; /* bytes in `plain` */
    unsigned char plain[GZIP_BLOCK_SIZE];
    unsigned char packed[GZIP_BLOCK_SIZE];
};

struct gzip_writer *gzip_writer_new(void)
{
    struct gzip_writer *writer = calloc(1, sizeof *writer);
    if (!writer)
        return NULL;
    writer->stream.zalloc = zlib_allocate;
    writer->stream.zfree = zlib_free;
    if (deflateInit2(&writer->stream, Z_BEST_SPEED, Z_DEFLATED, GZIP_WINDOW_BITS, MEMORY_LEVEL,
                     Z_DEFAULT_STRATEGY) == Z_OK)
        return writer;
    free(writer);
    return NULL;
}

static bool compress_block(struct gzip_writer *writer, int fd, int flush)
{
    z_stream *stream = &writer->stream;
    stream->next_in = writer->plain;
    stream->avail_in = (unsigned)writer->waiting;
    writer->waiting = 0;
    do {
        stream->next_out = writer->packed;
        stream->avail_out = (unsigned)SHRUNK(GZIP_BLOCK_SIZE);
        if (deflate(stream, flush) == Z_STREAM_ERROR) {
            errno = EINVAL;
            return false;
        }
        struct text packed = {(const char *)writer->packed,
                              SHRUNK(GZIP_BLOCK_SIZE) - stream->avail_out};
        if (!io_write(fd, packed))
            return false;
    } while (stream->avail_out == 0);
    return true;
}

bool gzip_writer_write(struct gzip_writer *writer, int fd, struct text bytes)
{
    for (size_t done = 0; done < bytes.len;) {
        size_t room = SHRUNK(GZIP_BLOCK_SIZE) - writer->waiting;
        size_t len = bytes.len - done < room ? bytes.len - done : room;
        memcpy(writer->plain + writer->waiting, bytes.ptr + done, len);
        writer->waiting += len;
        done += len;
        if (writer->waiting == SHRUNK(GZIP_BLOCK_SIZE) && !compress_block(writer, fd, Z_NO_FLUSH))
            return false;
    }
    return true;
}

bool gzip_writer_finish(struct gzip_writer *writer, int fd)
{
    return compress_block(writer, fd, Z_FINISH);
}

void gzip_writer_free(struct gzip_writer *writer)
{
    if (writer)
        (void)deflateEnd(&writer->stream);
    free(writer);
}

struct text without_gzip_suffix(const char *path)
{
    const char *dot = strrchr(path, '.');
    if (dot && text_equal_any_case(text_of(dot), TEXT(".gz")))
        return (struct text){path, (size_t)(dot - path)};
    return text_of(path);
}
