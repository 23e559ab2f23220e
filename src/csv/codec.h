/* The part of gzip that takes the time: DEFLATE and its checksum. The build links one of two
 * implementations, codec_isal.c where configure finds ISA-L, and codec_zlib.c elsewhere. */
#ifndef TPJOIN_CSV_CODEC_H
#define TPJOIN_CSV_CODEC_H

#include "base/buffer.h"

#include <zlib.h>

struct inflater;

/* Call it for each member. *inflater starts as NULL and ends in free(). False if memory is short.
 */
bool codec_begin_member(struct inflater **inflater);
/* Takes the place of inflate() from the end of a member's header to the end of its trailer, with
 * the same use of the stream and the same statuses. Do not call it again after a fault. */
int codec_inflate(struct inflater *inflater, z_stream *stream);

/* Appends DEFLATE blocks that refer to nothing before them, end at the end of a byte, and are not
 * the last. The same text, of under 1 GiB, gives the same bytes. Any threads may call it at once.
 */
void codec_deflate(struct text plain, struct buffer *packed);
uint32_t codec_checksum(struct text plain);

#endif
