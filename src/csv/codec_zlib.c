/* The codec that needs nothing but zlib. */
#include "csv/codec.h"

#include "csv/zlib_memory.h"

bool codec_begin_member(struct inflater **inflater)
{
    (void)inflater; /* the stream that has read the header goes on */
    return true;
}

int codec_inflate(struct inflater *inflater, z_stream *stream)
{
    (void)inflater;
    return inflate(stream, Z_NO_FLUSH);
}

void codec_deflate(struct text plain, struct buffer *packed)
{
    enum { MEMORY_LEVEL = 8, FLUSH_SIZE_MAX = 16 };
    z_stream stream = {.next_in = (Bytef *)plain.ptr,
                       .avail_in = (uInt)plain.len,
                       .zalloc = zlib_allocate,
                       .zfree = zlib_free};
    if (deflateInit2(&stream, Z_BEST_SPEED, Z_DEFLATED, -MAX_WBITS, MEMORY_LEVEL,
                     Z_DEFAULT_STRATEGY) != Z_OK) {
        packed->failed = true;
        return;
    }
    stream.avail_out = (uInt)deflateBound(&stream, plain.len) + FLUSH_SIZE_MAX;
    stream.next_out = (Bytef *)buffer_reserve(packed, stream.avail_out);
    if (stream.next_out && deflate(&stream, Z_SYNC_FLUSH) == Z_OK && stream.avail_out > 0)
        buffer_end_at(packed, (const char *)stream.next_out);
    else
        packed->failed = true;
    (void)deflateEnd(&stream); /* it would only say that the last block is missing */
}

uint32_t codec_checksum(struct text plain)
{
    return (uint32_t)crc32(0, (const Bytef *)plain.ptr, (uInt)plain.len);
}
