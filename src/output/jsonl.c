/* JSON Lines: one object for each row. p, figures and numeric times are numbers, with the digits
 * that they have in CSV; an empty cell is null; all else is a string, so that a code such as 0072
 * survives.
 */
#include "output/cell_walk.h"

#include "base/utf8.h"
#include "output/screen.h"

#include <stdlib.h>

enum { REPLACEMENT_CHARACTER = 0xFFFD };

struct json_member {
    size_t key_at, key_len; /* in the held text: the name, with the punctuation on both its sides */
    bool numeric;
};

/* The length of the start of the text that needs no escape. Beyond what JSON demands, that excludes
 * what a terminal would obey and what some readers take for a line end. */
static size_t plain_len(struct text text)
{
    size_t at = 0;
    while (at < text.len) {
        unsigned char byte = (unsigned char)text.ptr[at];
        if (byte >= ' ' && byte <= '~' && byte != '"' && byte != '\\') {
            at++;
            continue;
        }
        uint32_t code = 0;
        size_t len = utf8_decode((struct text){text.ptr + at, text.len - at}, &code);
        if (len == 0 || code < 0xA0 || code == 0x2028 || code == 0x2029)
            break;
        at += len;
    }
    return at;
}

/* Writes at most ESCAPE_MAX bytes for one, and two quotes. */
static __attribute__((noinline)) char *put_string(char *to, struct text text)
{
    *to++ = '"';
    for (;;) {
        to += move_bytes(&text, to, plain_len(text));
        if (text.len == 0)
            break;
        uint32_t code = 0;
        size_t len = utf8_decode(text, &code);
        to = put_escape(to, 'u', len ? code : REPLACEMENT_CHARACTER);
        drop_bytes(&text, len ? len : 1);
    }
    *to = '"';
    return to + 1;
}

static void begin(struct document *document, struct buffer *out)
{
    struct json_member *members = calloc(document->count, sizeof *members);
    struct buffer *keys = document->held;
    document->state = members;
    for (size_t i = 0; members && i < document->count; i++) {
        enum column_role role = document->columns[i].role;
        bool is_time = TIME_ROLES & 1U << role;
        struct json_member *member = &members[i];
        member->numeric = (ROLE(CHANCE) | FIGURE_ROLES) & 1U << role ||
                          (is_time && document->times & (TIME_NUMBER | TIME_PACKED));
        member->key_at = keys->len;
        buffer_append_char(keys, i == 0 ? '{' : ',');
        struct text name = document->columns[i].name;
        char *to = buffer_reserve(keys, ESCAPE_MAX * name.len + 2);
        if (to)
            buffer_end_at(keys, put_string(to, name));
        buffer_append_char(keys, ':');
        member->key_len = keys->len - member->key_at;
    }
    out->failed |= !members || keys->failed;
}

/* As signed bytes, those beyond ASCII are below a space too. */
static inline vector may_need_escape(vector bytes)
{
    return (vector)(bytes < ' ') | vector_is(bytes, 0x7F) | vector_is(bytes, '"') |
           vector_is(bytes, '\\');
}

struct json_line {
    const struct json_member *member; /* the next */
    const char *keys;
};

static inline char *put_key(struct json_line *line, char *to)
{
    const struct json_member *member = line->member++;
    return put_padded(to, (struct text){line->keys + member->key_at, member->key_len});
}

static inline char *put_null(char *to)
{
    return mempcpy(to, "null", strlen("null"));
}

static inline char *put_text(void *line, char *to, struct text cell)
{
    to = put_key(line, to);
    if (cell.len == 0)
        return put_null(to);
    if (!put_screened(to + 1, cell, may_need_escape))
        return put_string(to, cell);
    to[0] = to[cell.len + 1] = '"';
    return to + cell.len + 2;
}

static inline char *put_own(void *line, char *to, struct text cell)
{
    bool numeric = ((struct json_line *)line)->member->numeric;
    to = put_key(line, to);
    if (cell.len == 0)
        return put_null(to);
    if (numeric && !text_equal(cell, TEXT("-infinity")))
        return put_padded(to, cell);
    *to = '"';
    to = put_padded(to + 1, cell);
    *to = '"';
    return to + 1;
}

static __attribute__((flatten)) void consume(struct row_consumer *self,
                                             const struct result_row *row)
{
    struct encoder *encoder = encoder_begin_row(self, row);
    const struct document *document = &encoder->document;
    struct json_line line = {document->state, document->held->data};
    size_t frame_size = document->held->len + document->count * strlen("null") + strlen("}\n");
    char *to = put_cells(encoder, row,
                         (struct cell_style){put_text, put_own, ESCAPE_MAX, frame_size}, &line);
    if (!to)
        return;
    *to++ = '}';
    *to++ = '\n';
    buffer_end_at(&encoder->output->bytes, to);
    encoder_end_row(encoder);
}

const struct format jsonl_format = {
    .name = "jsonl", .suffixes = {".jsonl", ".ndjson"}, .begin = begin, .consume = consume};
