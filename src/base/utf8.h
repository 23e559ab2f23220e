/* UTF-8, one character at a time. */
#ifndef TPJOIN_BASE_UTF8_H
#define TPJOIN_BASE_UTF8_H

#include "base/text.h"

#define UTF8_BOM TEXT("\xEF\xBB\xBF")
enum { LONGEST_CHARACTER = 4 };

/* The length of the well-formed character that starts the text, or 0 if there is none. */
static inline size_t utf8_decode(struct text text, uint32_t *code)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    if (text.len == 0)
        return 0;
    unsigned lead = (unsigned char)text.ptr[0];
    *code = lead;
    if (lead < 0x80)
        return 1;
    size_t len = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
    if (lead < 0xC2 || lead > 0xF4 || len > text.len)
        return 0;
    *code = lead & (0x7FU >> len);
    for (size_t i = 1; i < len; i++) {
        unsigned next = (unsigned char)text.ptr[i];
        if ((next & 0xC0) != 0x80)
            return 0;
        *code = *code << 6 | (next & 0x3F);
    }
    bool surrogate = *code >= 0xD800 && *code <= 0xDFFF;
    return *code < least[len] || *code > 0x10FFFF || surrogate ? 0 : len;
}

/* The bytes of the first character of text that is not empty. A stray byte counts as one. */
static inline size_t utf8_step(struct text text)
{
    uint32_t code = 0;
    size_t len = utf8_decode(text, &code);
    return len ? len : 1;
}

/* Loads the tables of case and width, or leaves errno. Without them only ASCII letters have a case,
 * and every character is one column wide. */
bool utf8_has_tables(void);

enum letter_case { CASE_LOWER, CASE_UPPER };

/* Only after utf8_has_tables has said yes. */
uint32_t utf8_set_case(uint32_t code, enum letter_case wanted);
/* For the names that users give, in any script. */
bool utf8_equal_any_case(struct text a, struct text b);

/* The columns that printable text takes on a terminal. */
size_t utf8_width(struct text text);
/* The longest start of printable text that is at most `width` wide. */
struct text utf8_head(struct text text, size_t width);

/* Writes \n, \r, \t, \" or \\, or else by `letter` a byte as \xHH or a code below 2^16 as \uHHHH.
 * It writes in place, which is measurably faster than appending a copy. */
enum { ESCAPE_MAX = 6 };
char *put_escape(char *out, char letter, uint32_t code);

#endif
