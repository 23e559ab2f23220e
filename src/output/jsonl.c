/* JSON Lines: one object for each row. p, figures and numeric times are numbers, with the digits
 * that they have in CSV; an empty cell is null; all else is a string, so that a code such as 0072
 * survives.
 */
#include "output/encoder.h"

#include "base/utf8.h"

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

static void append_string(struct buffer *out, struct text text)
{
    buffer_append_char(out, '"');
    for (;;) {
        size_t plain = plain_len(text);
        buffer_append(out, (struct text){text.ptr, plain});
        if (plain == text.len)
            break;
        uint32_t code = 0;
        size_t len = utf8_decode((struct text){text.ptr + plain, text.len - plain}, &code);
        char *to = buffer_reserve(out, ESCAPE_MAX);
        if (to)
            buffer_end_at(out, put_escape(to, 'u', len ? code : REPLACEMENT_CHARACTER));
        drop_bytes(&text, plain + (len ? len : 1));
    }
    buffer_append_char(out, '"');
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
        append_string(keys, document->columns[i].name);
        buffer_append_char(keys, ':');
        member->key_len = keys->len - member->key_at;
    }
    out->failed |= !members || keys->failed;
}

static void encode(struct encoder *encoder, const struct result_row *row, struct buffer *out)
{
    const struct json_member *members = encoder->document.state;
    const char *keys = encoder->document.held->data;
    const struct text *cells = encoder_cells(encoder, row);
    for (size_t i = 0; cells && i < encoder->document.count; i++) {
        const struct json_member *member = &members[i];
        buffer_append_padded(out, (struct text){keys + member->key_at, member->key_len});
        if (cells[i].len == 0)
            buffer_append(out, TEXT("null"));
        else if (member->numeric && !text_equal(cells[i], TEXT("-infinity")))
            buffer_append_padded(out, cells[i]);
        else
            append_string(out, cells[i]);
    }
    buffer_append(out, TEXT("}\n"));
}

const struct format jsonl_format = {
    .name = "jsonl", .suffixes = {".jsonl", ".ndjson"}, .begin = begin, .encode = encode};
