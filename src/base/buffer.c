#include "base/buffer.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

/* If POISONING, memory up to this size moves whenever it may. For more, that would be too slow. */
enum { ALWAYS_MOVED = 4096 };

char *buffer_grow(struct buffer *buffer, size_t more)
{
    char *data = NULL;
    size_t capacity = buffer->capacity + buffer->capacity / 2;
    if (more < SIZE_MAX / 4 && buffer->len < SIZE_MAX / 4) {
        if (POISONING && buffer->len + more < ALWAYS_MOVED)
            capacity = buffer->len + more + 1;
        else if (capacity <= buffer->len + more)
            capacity = buffer->len + more + PADDING;
        data = realloc(buffer->data, capacity + PADDING);
    }
    if (!data) {
        buffer->failed = true;
        return NULL;
    }
    buffer->data = data;
    buffer->capacity = capacity;
    return data + buffer->len;
}

void buffer_free(struct buffer *buffer)
{
    free(buffer->data);
    *buffer = (struct buffer){0};
}

void buffer_poison(struct buffer *buffer)
{
    char *data = buffer->data ? poison_move(buffer->data, buffer->len + PADDING) : NULL;
    if (data)
        *buffer = (struct buffer){data, buffer->len, buffer->len, buffer->failed};
}

void buffer_printf(struct buffer *buffer, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    int len = vsnprintf(NULL, 0, format, args);
    va_end(args);
    char *to = len < 0 ? NULL : buffer_reserve(buffer, (size_t)len);
    va_start(args, format);
    if (to && vsnprintf(to, (size_t)len + 1, format, args) == len)
        buffer->len += (size_t)len;
    else
        buffer->failed = true;
    va_end(args);
}

void *allocate(size_t size, struct error *err)
{
    void *memory = calloc(1, size + PADDING);
    if (!memory)
        (void)fail_memory(err);
    return memory;
}

bool array_grow(void *items, size_t *capacity, size_t needed, size_t item_size)
{
    char *data = NULL;
    memcpy(&data, items, sizeof data);
    size_t bytes = *capacity * item_size;
    if (POISONING && needed <= *capacity) {
        if (bytes > 0 && bytes <= ALWAYS_MOVED && (data = poison_move(data, bytes)))
            memcpy(items, &data, sizeof data);
        return true;
    }
    size_t count = needed > 2 * *capacity ? needed : 2 * *capacity;
    if (__builtin_mul_overflow(count, item_size, &bytes) || bytes == 0)
        return false;
    data = realloc(data, bytes);
    if (!data)
        return false;
    memset(data + *capacity * item_size, 0, bytes - *capacity * item_size);
    memcpy(items, &data, sizeof data);
    *capacity = count;
    return true;
}
