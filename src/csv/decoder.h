/* A file's bytes to UTF-8 without a BOM. The second stage of a source. */
#ifndef TPJOIN_CSV_DECODER_H
#define TPJOIN_CSV_DECODER_H

#include "base/buffer.h"
#include "csv/infile.h"
#include "csv/mixture.h"

#include <iconv.h>

enum decoding {
    DECODING_UNSEEN, /* the head has not been read */
    DECODING_ASCII,  /* all text so far has been ASCII, and nothing names an encoding */
    DECODING_UTF8,
    DECODING_ICONV,
};

struct decoder {
    struct infile *file;
    const struct warnings *warnings;
    enum decoding decoding;
    const char *encoding; /* NULL while it is open */
    const char *reason;   /* why that one, in words */
    iconv_t iconv;
    bool has_iconv;
    bool keeps_ascii; /* iconv's encoding has one byte a character, and ASCII as it is */
    bool past_marks;  /* a character that is no BOM has been seen */
    bool ended;       /* `raw` holds the last of the file's bytes */
    struct buffer raw;
    struct buffer decoded;
    struct text unread; /* the part of `decoded` that is yet to be passed on */

    /* Only where Windows-1252 is assumed. */
    struct mixture mixture;
    bool warned;
    bool mixed; /* the failure is that it proved to be UTF-8 */
};

/* `decoder` starts zeroed, and needs decoder_close even if this fails. Nothing is read yet. */
bool decoder_open(struct decoder *decoder, struct infile *file, const char *encoding,
                  const struct warnings *warnings, struct error *err);
void decoder_close(struct decoder *decoder);

/* Up to `size` bytes; *got is 0 only at the end. A failure comes after all the text before it. */
bool decoder_read(struct decoder *decoder, char *to, size_t size, size_t *got, struct error *err);

/* Forgets what it has read ahead, for a file that is now at the start of a line. If the encoding is
 * still open, it becomes the one that the text before that line is `known` to have shown. */
bool decoder_restart(struct decoder *decoder, bool at_top, enum decoding known, struct error *err);

/* Warns, once, if Windows-1252 is assumed and the text so far bears it out. The end does so too. */
void decoder_warn(struct decoder *decoder);

#endif
