/* What the first bytes of a file, its head, say about it. */
#ifndef TPJOIN_CSV_SIGNATURE_H
#define TPJOIN_CSV_SIGNATURE_H

#include "base/text.h"

enum { HEAD_SIZE = 512 };

/* "what it is; what to do" if the head has the signature of a format that is no text, else NULL. */
const char *sniff_foreign_format(struct text head);

/* The encoding that a byte order mark announces, as iconv names it, or NULL. */
const char *sniff_byte_order_mark(struct text head);

/* "UTF-16LE" or "UTF-16BE" if a head without a mark reads as a table in it, else NULL. */
const char *sniff_utf16(struct text head);

/* Whether the head is neither UTF-8 nor likely to be text in a single-byte encoding. */
bool sniff_binary(struct text head);

#endif
