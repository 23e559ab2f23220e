/* Growing bytes and growing arrays.
 *
 * A buffer remembers that an allocation failed, so a caller may append many times and check
 * `failed` once. A zeroed buffer is empty. Its bytes are padded (see text.h). A pointer into it
 * lasts until it is cleared or outgrows the room that was reserved (see poison.h). */
#ifndef TPJOIN_BASE_BUFFER_H
#define TPJOIN_BASE_BUFFER_H

#include "base/error.h"
#include "base/poison.h"

struct buffer {
    char *data;
    size_t len;
    size_t capacity;
    bool failed;
};

char *buffer_grow(struct buffer *buffer, size_t more);
void buffer_free(struct buffer *buffer);
/* Only if POISONING: ends the life of every pointer into the buffer, and of its spare room. */
void buffer_poison(struct buffer *buffer);
void buffer_printf(struct buffer *buffer, const char *format, ...) PRINTF_LIKE(2);

/* Room for `more` bytes at the end, or NULL. Write there, then call buffer_end_at. */
static inline char *buffer_reserve(struct buffer *buffer, size_t more)
{
    if (buffer->capacity - buffer->len <= more)
        return buffer_grow(buffer, more);
    return buffer->data + buffer->len;
}

static inline void buffer_end_at(struct buffer *buffer, const char *end)
{
    buffer->len = (size_t)(end - buffer->data);
}

/* Keeps the first `len` bytes, perhaps at another address. */
static inline void buffer_truncate(struct buffer *buffer, size_t len)
{
    buffer->len = len;
    if (POISONING)
        buffer_poison(buffer);
}

/* Empties the buffer to be filled again. It does not forget a failure. */
static inline void buffer_clear(struct buffer *buffer)
{
    buffer_truncate(buffer, 0);
}

/* Removes the first `count` bytes. */
static inline void buffer_shift(struct buffer *buffer, size_t count)
{
    if (count < buffer->len)
        memmove(buffer->data, buffer->data + count, buffer->len - count);
    buffer_truncate(buffer, buffer->len - count);
}

static inline void buffer_append(struct buffer *buffer, struct text text)
{
    char *to = buffer_reserve(buffer, text.len);
    if (to && text.len) {
        memcpy(to, text.ptr, text.len);
        buffer->len += text.len;
    }
}

static inline void buffer_append_padded(struct buffer *buffer, struct text padded)
{
    char *to = buffer_reserve(buffer, padded.len);
    if (to)
        buffer_end_at(buffer, put_padded(to, padded));
}

static inline void buffer_append_char(struct buffer *buffer, char c)
{
    buffer_append(buffer, (struct text){&c, 1});
}

/* The bytes so far. They are padded even if there are none. */
static inline struct text buffer_text(const struct buffer *buffer)
{
    static const char nothing[PADDING];
    return (struct text){buffer->data ? buffer->data : nothing, buffer->len};
}

/* Zeroed memory for free(), or NULL with `err` filled. It is padded, which also keeps what two
 * threads write out of one cache line. */
void *allocate(size_t size, struct error *err);

/* Grows the malloc'd array whose pointer is at `items` to `needed` items or more, zeroing the new
 * ones. Any call may move it. On failure the array stays as it was. */
bool array_grow(void *items, size_t *capacity, size_t needed, size_t item_size);
#define ARRAY_RESERVE(items, capacity, needed)                                                     \
    ((!POISONING && (needed) <= (capacity)) ||                                                     \
     array_grow(&(items), &(capacity), needed, sizeof *(items)))

#endif
