/* These lines are well-formed, so cells are found in place, a word at a time. The input's scanner
 * would not do: it leaves out empty records, and a result's line may pass its limits, being two
 * rows and a lineage of any length. */
#include "output/splitter.h"

#include <stdlib.h>

#define EACH_BYTE 0x0101010101010101U

bool splitter_init(struct splitter *splitter, size_t width, struct error *err)
{
    splitter->width = width;
    splitter->cells = calloc(width, sizeof *splitter->cells);
    return splitter->cells || fail_memory(err);
}

/* The lowest bit that is set lies in the first byte that equals c. */
static uint64_t find_byte(uint64_t word, unsigned char c)
{
    word ^= c * EACH_BYTE;
    return (word - EACH_BYTE) & ~word & EACH_BYTE << 7;
}

static const char *end_of_plain_cell(const char *at)
{
    for (;; at += 8) {
        uint64_t word = load_word(at);
        uint64_t found = find_byte(word, ',') | find_byte(word, '\n');
        if (found)
            return at + __builtin_ctzll(found) / 8;
    }
}

/* The closing quote of the cell whose content starts at `at`, or NULL. */
static const char *closing_quote(const char *at, const char *end, bool *doubled)
{
    while ((at = memchr(at, '"', (size_t)(end - at))) && at[1] == '"') {
        *doubled = true;
        at += 2;
    }
    return at;
}

/* The first such cell of a line reserves room for all that is left, so that none moves later. */
static bool undouble(struct buffer *store, struct text *cell, const char *end)
{
    char *to = buffer_reserve(store, store->len ? 0 : (size_t)(end - cell->ptr));
    if (!to)
        return false;
    size_t len = 0;
    for (size_t i = 0; i < cell->len; i += cell->ptr[i] == '"' ? 2 : 1)
        to[len++] = cell->ptr[i];
    store->len += len;
    *cell = (struct text){to, len};
    return true;
}

static bool fail_malformed(struct error *err)
{
    return fail_system(err, "internal error: a line of the result does not fit its columns");
}

bool splitter_next(struct splitter *splitter, struct text *lines, struct error *err)
{
    const char *at = lines->ptr;
    const char *end = at + lines->len;
    if (end[-1] != '\n')
        return fail_malformed(err);
    buffer_clear(&splitter->unquoted);
    for (size_t i = 0; i < splitter->width; i++) {
        struct text *cell = &splitter->cells[i];
        if (*at != '"') {
            *cell = (struct text){at, (size_t)(end_of_plain_cell(at) - at)};
            at += cell->len;
        } else {
            bool doubled = false;
            const char *quote = closing_quote(at + 1, end, &doubled);
            if (!quote)
                return fail_malformed(err);
            *cell = (struct text){at + 1, (size_t)(quote - at) - 1};
            if (doubled && !undouble(&splitter->unquoted, cell, end))
                return fail_memory(err);
            at = quote + 1;
        }
        if (*at++ != (i + 1 < splitter->width ? ',' : '\n'))
            return fail_malformed(err);
    }
    *lines = (struct text){at, (size_t)(end - at)};
    return true;
}

void splitter_free(struct splitter *splitter)
{
    free(splitter->cells);
    buffer_free(&splitter->unquoted);
}
