/* The codec on ISA-L, which picks its vector code at run time. It never sees a gzip header: it
 * checks less of one than zlib does, and can lose its place in one that arrives in pieces. */
#include "csv/codec.h"

#include <isa-l/crc.h>
#include <isa-l/igzip_lib.h>
#include <stdlib.h>

struct inflater {
    struct inflate_state state;
    int fault;         /* ISA-L's status, once it is negative */
    struct text ahead; /* what it had inflated before the fault, and had no room to hand out */
};

bool codec_begin_member(struct inflater **inflater)
{
    if (!*inflater)
        *inflater = calloc(1, sizeof **inflater);
    if (!*inflater)
        return false;
    isal_inflate_init(&(*inflater)->state);
    (*inflater)->state.crc_flag = ISAL_GZIP_NO_HDR_VER;
    return true;
}

static const char *name_of_fault(int fault)
{
    switch (fault) {
    case ISAL_INVALID_BLOCK:
        return "invalid block header";
    case ISAL_INVALID_LOOKBACK:
        return "invalid distance too far back";
    case ISAL_INCORRECT_CHECKSUM:
        return "incorrect data or length check";
    default:
        return "invalid code";
    }
}

/* Keeps what is good of the last call, and returns how much of that is among the `got` bytes. A
 * match from too far back may have been counted as output, though it was never written. */
static size_t note_fault(struct inflater *inflater, int fault, size_t got)
{
    const struct inflate_state *state = &inflater->state;
    size_t total = got + (size_t)(state->tmp_out_valid - state->tmp_out_processed);
    if (fault == ISAL_INVALID_LOOKBACK)
        total -= smaller(total, ISAL_DEF_MAX_MATCH);
    got = smaller(got, total);
    inflater->fault = fault;
    inflater->ahead =
        (struct text){(const char *)state->tmp_out_buffer + state->tmp_out_processed, total - got};
    return got;
}

/* Returns how many bytes it made. */
static size_t inflate_until_fault(struct inflater *inflater, z_stream *stream)
{
    struct inflate_state *state = &inflater->state;
    state->next_in = (uint8_t *)stream->next_in;
    state->avail_in = stream->avail_in;
    state->next_out = stream->next_out;
    state->avail_out = stream->avail_out;
    int status = isal_inflate(state);
    stream->next_in = state->next_in;
    stream->avail_in = state->avail_in;
    size_t got = (size_t)(state->next_out - stream->next_out);
    return status < 0 ? note_fault(inflater, status, got) : got;
}

int codec_inflate(struct inflater *inflater, z_stream *stream)
{
    size_t got = inflater->fault
                     ? move_bytes(&inflater->ahead, (char *)stream->next_out, stream->avail_out)
                     : inflate_until_fault(inflater, stream);
    stream->next_out += got;
    stream->avail_out -= (uInt)got;
    stream->total_out += got;
    if (!inflater->fault)
        return inflater->state.block_state == ISAL_BLOCK_FINISH ? Z_STREAM_END : Z_OK;
    stream->msg = (char *)name_of_fault(inflater->fault);
    return inflater->ahead.len > 0 ? Z_OK : Z_DATA_ERROR;
}

static void append_stored_block(struct buffer *packed, struct text plain)
{
    unsigned char len = (unsigned char)plain.len;
    const unsigned char header[] = {0, len, 0, (unsigned char)~len, UINT8_MAX};
    buffer_append(packed, (struct text){(const char *)header, sizeof header});
    buffer_append(packed, plain);
}

/* ISA-L 2.30, when it starts without a history, enters a position in its hash table at a place that
 * depends on the stream's address, so that two runs may find different matches. Hence the first
 * bytes are stored as they are, and become the history of the rest. */
void codec_deflate(struct text plain, struct buffer *packed)
{
    enum { HISTORY_SIZE = 8, HEADERS_SIZE = 4 * ISAL_DEF_MAX_HDR_SIZE };
    struct text history = {plain.ptr, smaller(plain.len, HISTORY_SIZE)};
    append_stored_block(packed, history);
    drop_bytes(&plain, history.len);
    if (plain.len == 0)
        return;

    _Alignas(uint64_t) uint8_t scratch[ISAL_DEF_LVL1_SMALL];
    struct isal_zstream stream;
    isal_deflate_init(&stream);
    stream.level = 1;
    stream.level_buf = scratch;
    stream.level_buf_size = sizeof scratch;
    stream.flush = SYNC_FLUSH;
    stream.next_in = (uint8_t *)plain.ptr;
    stream.avail_in = (uint32_t)plain.len;
    stream.avail_out = (uint32_t)(2 * plain.len + HEADERS_SIZE); /* no code has 16 bits */
    stream.next_out = (uint8_t *)buffer_reserve(packed, stream.avail_out);
    if (stream.next_out &&
        isal_deflate_set_dict(&stream, (uint8_t *)history.ptr, HISTORY_SIZE) == COMP_OK &&
        isal_deflate(&stream) == COMP_OK && stream.avail_in == 0 && stream.avail_out > 0)
        buffer_end_at(packed, (const char *)stream.next_out);
    else
        packed->failed = true;
}

uint32_t codec_checksum(struct text plain)
{
    return crc32_gzip_refl(0, (const unsigned char *)plain.ptr, plain.len);
}
