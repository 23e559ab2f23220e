#include "csv/bgzf.h"

/* The extra field is a list of subfields: two letters, a length of two bytes, and that many more.
 * BGZF's is BC, which holds the member's size. */
static bool is_bgzf(const gz_header *header)
{
    enum { SUBFIELD_HEAD = 4, SIZE_BYTES = 2 };
    for (size_t at = 0; header->extra && at + SUBFIELD_HEAD <= header->extra_len;) {
        const unsigned char *subfield = header->extra + at;
        size_t len = subfield[2] | (size_t)subfield[3] << 8;
        if (subfield[0] == 'B' && subfield[1] == 'C' && len == SIZE_BYTES)
            return true;
        at += SUBFIELD_HEAD + len;
    }
    return false;
}

/* zlib forgets the request at each reset, and clears `extra` for a member that has none. */
bool bgzf_begin_member(struct bgzf_watch *watch, z_stream *stream)
{
    watch->header = (gz_header){.extra = watch->extra, .extra_max = sizeof watch->extra};
    return inflateGetHeader(stream, &watch->header) == Z_OK;
}

void bgzf_end_member(struct bgzf_watch *watch, const z_stream *stream)
{
    watch->unfinished = is_bgzf(&watch->header) && stream->total_out > 0;
}

bool bgzf_has_header(const struct bgzf_watch *watch)
{
    return watch->header.done == 1;
}

bool bgzf_broken_off(const struct bgzf_watch *watch)
{
    return watch->unfinished && bgzf_has_header(watch) && !is_bgzf(&watch->header);
}
