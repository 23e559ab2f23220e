#include "sniff/key_set.h"

#include "base/hash.h"
#include "base/unicode.h"
#include "sniff/sample_pass.h"
#include "theta/filter.h"

#include <stdlib.h>

enum {
    LONGEST_KEY = 1000,  /* longer ones are no one's spelling of anything */
    MOST_TEXT = 2 << 20, /* a condition can make the keys longer than the sample */
    MOST_SPELLINGS = 32, /* of one loose form */
};

/* A pass over the sample's keys. */
struct key_pass {
    struct key_set *set;
    unsigned traits;
    bool done;
    const struct theta *theta;
    const struct schema *schema;
    struct buffer loose, part;
};

/* An exponent must be as science writes it, or hexadecimal ids such as 0e12 would be numbers. */
bool key_part_number(struct text text, const struct schema *schema, decimal *out)
{
    char mark = schema->decimal_mark == ',' && text_holds(text, ',') ? ',' : '.';
    struct numeral numeral;
    if (!numeral_scan(text, mark, &numeral))
        return false;
    bool has_exponent = text_holds(text, 'e') || text_holds(text, 'E');
    return (!has_exponent || (numeral.whole.len == 1 && *numeral.whole.ptr != '0')) &&
           decimal_parse(text, mark, out) == DECIMAL_OK;
}

/* False at a glance for words, and for integers in their one plain spelling. */
static bool is_odd_number(struct text text, const struct schema *schema, decimal *out)
{
    struct text rest = text;
    return text.len > 0 && !ascii_is_letter(*text.ptr) &&
           (digits_take(&rest).len < text.len || (*text.ptr == '0' && text.len > 1)) &&
           key_part_number(text, schema, out);
}

static void append_loosely(struct text part, const struct schema *schema, struct buffer *out)
{
    size_t start = out->len;
    unicode_fold(part, out);
    struct text folded = buffer_text(out);
    drop_bytes(&folded, start);
    decimal number = 0;
    if (!is_odd_number(folded, schema, &number))
        return;
    buffer_truncate(out, start);
    char *to = buffer_reserve(out, DECIMAL_TEXT_MAX);
    if (to)
        buffer_end_at(out, put_decimal(to, number));
}

static struct text loosen(struct key_pass *pass, struct text key)
{
    buffer_clear(&pass->loose);
    for (size_t i = 0; i < theta_part_count(pass->theta); i++) {
        struct text part;
        if (i > 0)
            buffer_append_char(&pass->loose, ' '); /* which no folded text holds */
        if (theta_take_part(pass->theta, i, &key, &pass->part, &part))
            append_loosely(part, pass->schema, &pass->loose);
        else
            buffer_append(&pass->loose, part);
    }
    return buffer_text(&pass->loose);
}

/* After NULL, *slot is a free one. */
const struct known_key *key_set_next(const struct key_set *set, uint64_t loose, size_t *slot)
{
    for (;;) {
        *slot &= set->slot_count - 1;
        uint32_t number = set->slots[*slot];
        if (number == 0)
            return NULL;
        ++*slot;
        if (set->keys[number - 1].loose == loose)
            return &set->keys[number - 1];
    }
}

/* For all rows at once. Pages that few keys leave untouched cost nothing. */
static bool make_room(struct key_set *set, size_t rows, size_t bytes)
{
    for (set->slot_count = 1; set->slot_count <= rows + rows / 2;)
        set->slot_count *= 2;
    set->capacity = rows;
    set->slots = calloc(set->slot_count, sizeof *set->slots);
    set->keys = calloc(rows + 1, sizeof *set->keys);
    return set->slots && set->keys && buffer_reserve(&set->text, bytes);
}

/* One word that has small letters, and a capital that starts no syllable: aB3x, but not McDonald.
 */
static bool has_scrambled_case(struct text key)
{
    bool small = false;
    bool odd = false;
    for (size_t i = 0; i < key.len; i++) {
        const char *at = key.ptr + i;
        if (!ascii_is_letter(*at) && !ascii_is_digit(*at) && *at != '-' && *at != '_' && *at != 0)
            return false;
        small |= *at >= 'a';
        odd |=
            i > 0 && *at >= 'A' && *at <= 'Z' && (i + 2 >= key.len || at[1] < 'a' || at[2] < 'a');
    }
    return small && odd;
}

bool key_set_is_scrambled(const struct key_set *set)
{
    enum { ONE_IN = 6 };
    size_t scrambled = 0;
    for (size_t i = 0; i < set->count; i++)
        scrambled += has_scrambled_case(key_set_text(set, &set->keys[i]));
    return ONE_IN * scrambled >= set->count;
}

/* False if memory ran out. */
static bool add_key(struct key_pass *pass, struct text key)
{
    struct key_set *set = pass->set;
    uint64_t loose = hash_padded(loosen(pass, key));
    if (pass->loose.failed || pass->part.failed)
        return false;
    size_t slot = loose;
    size_t spellings = 0;
    for (const struct known_key *near; (near = key_set_next(set, loose, &slot)); spellings++) {
        struct text known = key_set_text(set, near);
        if (text_equal(known, key))
            return true;
        set->has_twins |= text_equal_any_case(known, key);
    }
    if (spellings == MOST_SPELLINGS || set->count == set->capacity || set->text.len > MOST_TEXT)
        return true;
    set->keys[set->count++] = (struct known_key){(uint32_t)set->text.len, (uint32_t)key.len, loose};
    set->slots[slot] = (uint32_t)set->count;
    buffer_append_padded(&set->text, key);
    return !set->text.failed;
}

static bool add_traits(struct key_pass *pass, struct text key)
{
    for (size_t i = 0; i < theta_part_count(pass->theta); i++) {
        struct text part;
        if (!theta_take_part(pass->theta, i, &key, &pass->part, &part))
            continue;
        struct text rest = part;
        for (size_t at = digits_take(&rest).len; at < part.len; at++) {
            signed char c = (signed char)part.ptr[at];
            pass->traits |= c <= ' '               ? KEY_OTHER
                            : c >= 'a'             ? KEY_SMALL_LETTER
                            : c >= 'A' && c <= 'Z' ? KEY_CAPITAL
                                                   : 0;
        }
        if (is_odd_number(part, pass->schema, &(decimal){0}))
            pass->traits |= KEY_OTHER;
    }
    pass->done = traits_allow_near_keys(pass->traits);
    return !pass->part.failed;
}

/* A row whose key cannot be worked out is a bad row, of which the loader will speak. `add` fails
 * only for want of memory. */
static bool pass_over_keys(struct key_pass *pass, bool (*add)(struct key_pass *, struct text),
                           const struct run_evidence *run, enum side side, struct error *err)
{
    const struct input_layout *layout = run->layouts[side];
    const struct witness *lines = layout->seen->lines;
    bool only_rows = lines[LINE_RULE].count + lines[LINE_COMMENT].count == 0;
    pass->theta = run->theta;
    pass->schema = &layout->schema;
    struct theta_reader *reader = theta_reader_new(run->theta, side, err);
    if (!reader)
        return false;
    struct filter_reader *filter = layout->filter ? filter_reader_new(layout->filter, err) : NULL;
    struct sample_pass sample;
    bool added = filter || !layout->filter;
    sample_open(&sample, layout, err);
    while (added && !pass->done && sample_next_row(&sample)) {
        struct theta_row row;
        if (!only_rows &&
            line_kind_of(layout, &sample.batch, sample.record, &(uint64_t){0}) != LINE_ROW)
            continue;
        if (filter && filter_rules_out(filter, sample.cells, sample.record->line))
            continue;
        if (theta_prepare(reader,
                          &(struct row_values){.cells = sample.cells, .line = sample.record->line},
                          &row, err))
            added =
                row.null_key || row.key.len > LONGEST_KEY || add(pass, row.key) || fail_memory(err);
        else
            added = err->kind == ERROR_INPUT;
    }
    theta_reader_finish(NULL, reader);
    if (filter)
        filter_reader_finish(NULL, filter);
    buffer_free(&pass->loose);
    buffer_free(&pass->part);
    return sample_close(&sample) && added;
}

bool key_traits_find(unsigned *traits, const struct run_evidence *run, enum side side,
                     struct error *err)
{
    struct key_pass pass = {0};
    bool found = pass_over_keys(&pass, add_traits, run, side, err);
    *traits = pass.traits;
    return found;
}

bool key_set_fill(struct key_set *set, const struct run_evidence *run, enum side side,
                  struct error *err)
{
    const struct input_layout *layout = run->layouts[side];
    return (make_room(set, layout->seen->rows, layout->sample.len) || fail_memory(err)) &&
           pass_over_keys(&(struct key_pass){.set = set}, add_key, run, side, err);
}

void key_set_free(struct key_set *set)
{
    free(set->keys);
    free(set->slots);
    buffer_free(&set->text);
}
