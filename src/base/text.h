/* Borrowed bytes with a length. They may hold NUL and need not end in one. */
#ifndef TPJOIN_BASE_TEXT_H
#define TPJOIN_BASE_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* "Padded" memory has this many accessible bytes of no meaning after its end, so that hot code may
 * read or write whole words and vectors. Buffers, cells and rows are padded. */
enum { PADDING = 64 };

/* For the small steps that every row takes. In a program of this size, the compiler's budget for
 * inlining runs out before it reaches them all. */
#define ALWAYS_INLINE inline __attribute__((always_inline))

struct text {
    const char *ptr;
    size_t len;
};

#define TEXT(literal) ((struct text){"" literal, sizeof(literal) - 1})
/* The two arguments of a "%.*s". Text from a file goes through show() instead. */
#define TEXT_ARGS(t) (int)(t).len, (t).ptr
#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

static inline uint64_t smaller(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

static inline uint64_t larger(uint64_t a, uint64_t b)
{
    return a > b ? a : b;
}

static inline struct text text_of(const char *string)
{
    return (struct text){string, strlen(string)};
}

static inline bool text_equal(struct text a, struct text b)
{
    return a.len == b.len && (a.len == 0 || memcmp(a.ptr, b.ptr, a.len) == 0);
}

static inline struct text text_between(const char *from, const char *to)
{
    return (struct text){from, (size_t)(to - from)};
}

static inline bool text_holds(struct text text, char c)
{
    return memchr(text.ptr, c, text.len) != NULL;
}

static inline bool starts_with(struct text text, struct text start)
{
    return text.len >= start.len && text_equal((struct text){text.ptr, start.len}, start);
}

static inline void drop_bytes(struct text *from, size_t count)
{
    if (count > 0)
        *from = (struct text){from->ptr + count, from->len - count};
}

static inline bool drop_prefix(struct text *from, struct text prefix)
{
    bool found = starts_with(*from, prefix);
    drop_bytes(from, found ? prefix.len : 0);
    return found;
}

/* Moves up to `size` bytes from the front of the text, and returns how many. */
static inline size_t move_bytes(struct text *from, char *to, size_t size)
{
    size_t count = size < from->len ? size : from->len;
    if (count > 0)
        memcpy(to, from->ptr, count);
    drop_bytes(from, count);
    return count;
}

/* An object as it lies in memory, and the way back, for a file that only this program reads. */
#define BYTES_OF(object) ((struct text){(const char *)&(object), sizeof(object)})
#define TAKE_BYTES(from, object) (void)move_bytes(from, (char *)&(object), sizeof(object))

/* Bytewise; a prefix comes first. */
static inline int text_compare(struct text a, struct text b)
{
    size_t common = a.len < b.len ? a.len : b.len;
    int order = common ? memcmp(a.ptr, b.ptr, common) : 0;
    return order ? order : (a.len > b.len) - (a.len < b.len);
}

static inline bool ascii_is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static inline bool ascii_is_letter(char c)
{
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

static inline bool ascii_is_space(char c)
{
    return c == ' ' || (c >= '\t' && c <= '\r');
}

static inline bool ascii_is_blank(char c)
{
    return c == ' ' || c == '\t';
}

static inline struct text trim_blanks(struct text text)
{
    while (text.len > 0 && ascii_is_blank(text.ptr[0]))
        drop_bytes(&text, 1);
    while (text.len > 0 && ascii_is_blank(text.ptr[text.len - 1]))
        text.len--;
    return text;
}

static inline char ascii_lower(char c)
{
    return (char)(c >= 'A' && c <= 'Z' ? c + ('a' - 'A') : c);
}

/* Equality that ignores the case of ASCII letters, in any locale. */
static inline bool text_equal_any_case(struct text a, struct text b)
{
    if (a.len != b.len)
        return false;
    for (size_t i = 0; i < a.len; i++)
        if (ascii_lower(a.ptr[i]) != ascii_lower(b.ptr[i]))
            return false;
    return true;
}

/* The spellings that the user gave for something, such as NULL. */
struct text_list {
    const struct text *items;
    size_t count;
};

/* Whether a cell is NULL: empty, or one of the --null spellings. */
static inline bool text_is_null(struct text cell, struct text_list nulls)
{
    for (size_t i = 0; i < nulls.count; i++)
        if (text_equal(cell, nulls.items[i]))
            return true;
    return cell.len == 0;
}

/* Eight bytes, the first in the lowest position on any processor. */
static inline uint64_t load_word(const char *from)
{
    uint64_t word;
    memcpy(&word, from, sizeof word);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    word = __builtin_bswap64(word);
#endif
    return word;
}

/* The inverse of load_word. */
static inline void store_word(char *to, uint64_t word)
{
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    word = __builtin_bswap64(word);
#endif
    memcpy(to, &word, sizeof word);
}

#define EACH_BYTE 0x0101010101010101U
#define HIGH_BITS 0x8080808080808080U

/* Flips the case of the 26 letters from `first` on, in the bytes before the first that is not
 * ASCII. Each sum carries into the high bit of the bytes that have reached its bound. */
static inline uint64_t flip_letters(uint64_t word, unsigned first)
{
    uint64_t from_first = word + EACH_BYTE * (0x80 - first);
    uint64_t past_last = word + EACH_BYTE * (0x80 - first - 26);
    return word ^ (from_first & ~past_last & HIGH_BITS) >> 2;
}

/* The place of the first byte in which two padded texts differ, if that is before `len`; else a
 * place at or past `len`. It is inline because keys are mostly too short to repay a call. */
static ALWAYS_INLINE size_t padded_mismatch(const char *a, const char *b, size_t len)
{
    for (size_t at = 0;; at += 16) {
        uint64_t first = load_word(a + at) ^ load_word(b + at);
        uint64_t second = load_word(a + at + 8) ^ load_word(b + at + 8);
        if (first | second)
            return at + (first ? 0 : 8) + (size_t)__builtin_ctzll(first ? first : second) / 8;
        if (at + 16 >= len)
            return len;
    }
}

/* As text_equal and text_compare, for padded texts. */
static ALWAYS_INLINE bool padded_equal(struct text a, struct text b)
{
    return a.len == b.len && padded_mismatch(a.ptr, b.ptr, a.len) >= a.len;
}

static ALWAYS_INLINE int padded_compare(struct text a, struct text b)
{
    size_t common = smaller(a.len, b.len);
    size_t at = padded_mismatch(a.ptr, b.ptr, common);
    if (at >= common)
        return (a.len > b.len) - (a.len < b.len);
    return (unsigned char)a.ptr[at] - (unsigned char)b.ptr[at];
}

/* Copies short padded text to padded memory without a call, and returns the end of the copy. */
static ALWAYS_INLINE char *put_padded(char *to, struct text from)
{
    enum { STEP = 32 };
    memcpy(to, from.ptr, STEP);
    for (size_t done = STEP; done < from.len; done += STEP)
        memcpy(to + done, from.ptr + done, STEP);
    return to + from.len;
}

#endif
