/* The text is cut into blocks of one size, which are compressed each by itself and so side by side,
 * and then joined to one gzip member. They go round a ring, and three counts follow each other:
 *
 *   written <= claimed <= filled <= written + GZIP_BLOCKS
 *
 * The writing thread fills blocks, and writes the oldest when it needs its place. Any thread may
 * claim a filled block and compress it; the writing one does so only in place of waiting. */
#include "file/gzip_writer.h"

#include "base/io.h"
#include "base/shrink.h"
#include "csv/codec.h"

#include <errno.h>
#include <pthread.h>
#include <stdlib.h>

enum { GZIP_BLOCK_SIZE = 128 << 10, GZIP_BLOCKS = 16 };

struct gzip_block {
    struct buffer plain, packed;
    uint32_t checksum;
    bool is_packed;
};

struct gzip_writer {
    uint64_t written, size; /* these three are the writing thread's */
    uint32_t checksum;
    pthread_mutex_t lock; /* of the next two counts, and of is_packed */
    pthread_cond_t packed_one;
    uint64_t claimed, filled;
    struct gzip_block blocks[GZIP_BLOCKS];
};

static struct gzip_block *block_at(struct gzip_writer *writer, uint64_t number)
{
    return &writer->blocks[number % SHRUNK(GZIP_BLOCKS)];
}

struct gzip_writer *gzip_writer_new(void)
{
    struct gzip_writer *writer = malloc(sizeof *writer);
    if (!writer)
        return NULL;
    *writer = (struct gzip_writer){.lock = PTHREAD_MUTEX_INITIALIZER,
                                   .packed_one = PTHREAD_COND_INITIALIZER};
    /* No name and no time; the fastest method; Unix. */
    buffer_append(&writer->blocks[0].packed, TEXT("\x1F\x8B\x08\0\0\0\0\0\x04\x03"));
    return writer;
}

/* The caller has the lock, which others get meanwhile. False if no block is waiting. */
static bool pack_next(struct gzip_writer *writer)
{
    if (writer->claimed == writer->filled)
        return false;
    struct gzip_block *block = block_at(writer, writer->claimed++);
    pthread_mutex_unlock(&writer->lock);
    block->checksum = codec_checksum(buffer_text(&block->plain));
    codec_deflate(buffer_text(&block->plain), &block->packed);
    pthread_mutex_lock(&writer->lock);
    block->is_packed = true;
    pthread_cond_signal(&writer->packed_one);
    return true;
}

void gzip_writer_help(struct gzip_writer *writer)
{
    pthread_mutex_lock(&writer->lock);
    while (pack_next(writer))
        continue;
    pthread_mutex_unlock(&writer->lock);
}

static bool lack_memory(void)
{
    errno = ENOMEM;
    return false;
}

static bool write_oldest(struct gzip_writer *writer, int fd)
{
    struct gzip_block *block = block_at(writer, writer->written++);
    pthread_mutex_lock(&writer->lock);
    while (!block->is_packed)
        if (!pack_next(writer))
            pthread_cond_wait(&writer->packed_one, &writer->lock);
    block->is_packed = false;
    pthread_mutex_unlock(&writer->lock);

    if (block->packed.failed)
        return lack_memory();
    if (!io_write(fd, buffer_text(&block->packed)))
        return false;
    writer->checksum =
        (uint32_t)crc32_combine(writer->checksum, block->checksum, (z_off_t)block->plain.len);
    writer->size += block->plain.len;
    buffer_clear(&block->plain);
    buffer_clear(&block->packed);
    return true;
}

/* Offers the block that was being filled, and frees the place of the next. */
static bool end_block(struct gzip_writer *writer, int fd)
{
    pthread_mutex_lock(&writer->lock);
    writer->filled++;
    pthread_mutex_unlock(&writer->lock);
    return writer->filled < writer->written + SHRUNK(GZIP_BLOCKS) || write_oldest(writer, fd);
}

bool gzip_writer_write(struct gzip_writer *writer, int fd, struct text bytes)
{
    while (bytes.len > 0) {
        struct buffer *plain = &block_at(writer, writer->filled)->plain;
        size_t room = SHRUNK(GZIP_BLOCK_SIZE) - plain->len;
        char *to = buffer_reserve(plain, room);
        if (!to)
            return lack_memory();
        buffer_end_at(plain, to + move_bytes(&bytes, to, room));
        if (plain->len == SHRUNK(GZIP_BLOCK_SIZE) && !end_block(writer, fd))
            return false;
    }
    return true;
}

bool gzip_writer_finish(struct gzip_writer *writer, int fd)
{
    if (!end_block(writer, fd))
        return false;
    while (writer->written < writer->filled)
        if (!write_oldest(writer, fd))
            return false;
    char end[2 + sizeof(uint64_t)] = "\x03"; /* an empty last block, then the trailer */
    store_word(end + 2, writer->size << 32 | writer->checksum);
    return io_write(fd, (struct text){end, sizeof end});
}

void gzip_writer_free(struct gzip_writer *writer)
{
    for (size_t i = 0; writer && i < GZIP_BLOCKS; i++) {
        buffer_free(&writer->blocks[i].plain);
        buffer_free(&writer->blocks[i].packed);
    }
    free(writer);
}

struct text without_gzip_suffix(const char *path)
{
    const char *dot = strrchr(path, '.');
    if (dot && text_equal_any_case(text_of(dot), TEXT(".gz")))
        return (struct text){path, (size_t)(dot - path)};
    return text_of(path);
}
