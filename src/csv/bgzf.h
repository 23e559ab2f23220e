/* BGZF, which bgzip writes, is gzip in members of up to 64 KiB that a field in their header marks.
 * A file cut between two members is still valid gzip, and as writers send whole members, that is
 * where a failed one leaves it. Only the empty member that ends a complete file tells. */
#ifndef TPJOIN_CSV_BGZF_H
#define TPJOIN_CSV_BGZF_H

#include "base/text.h"

#include <zlib.h>

struct bgzf_watch {
    bool unfinished; /* the last whole member was BGZF, and not its end marker */
    gz_header header;
    unsigned char extra[UINT16_MAX];
};

/* Call these before the first inflate of each member, and when inflate has reached its end. */
bool bgzf_begin_member(struct bgzf_watch *watch, z_stream *stream);
void bgzf_end_member(struct bgzf_watch *watch, const z_stream *stream);

/* Whether inflate has read the member's header. With Z_BLOCK it stops there. */
bool bgzf_has_header(const struct bgzf_watch *watch);
/* Whether an ordinary member has begun where BGZF had to go on, as after `cat cut.bgz more.gz`. */
bool bgzf_broken_off(const struct bgzf_watch *watch);

#endif
