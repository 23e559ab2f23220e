/* The encoding is the one that a BOM announces, else --encoding, else UTF-16 if the head looks like
 * it. Failing these, the first byte outside ASCII decides, wherever it is: UTF-8 if it starts a
 * well-formed character, else Windows-1252, which the rest of the text must bear out (mixture.h).
 *
 * ASCII and UTF-8 are read into the caller's memory and checked there. Only what needs a second
 * look (the head, a character that a read has cut, a fault) and text for iconv wait in `raw`.
 * Every decision looks at a fixed span of bytes, so none depends on how reads are split. */
#include "csv/decoder.h"

#include "base/shrink.h"
#include "base/utf8.h"
#include "csv/signature.h"
#include "csv/vector.h"

#include <errno.h>

enum { ICONV_INPUT_SIZE = 32 << 10, ICONV_SLACK = 64 };

static bool names(const char *encoding, const char *name, const char *alias)
{
    return text_equal_any_case(text_of(encoding), text_of(name)) ||
           text_equal_any_case(text_of(encoding), text_of(alias));
}

static void close_iconv(struct decoder *decoder)
{
    if (decoder->has_iconv)
        (void)iconv_close(decoder->iconv);
    decoder->has_iconv = false;
}

/* On failure errno is iconv_open's. */
static bool try_encoding(struct decoder *decoder, const char *encoding, const char *reason)
{
    close_iconv(decoder);
    decoder->encoding = encoding;
    decoder->reason = reason;
    if (names(encoding, "UTF-8", "UTF8"))
        return true;
    decoder->keeps_ascii =
        names(encoding, "Windows-1252", "CP1252") || names(encoding, "ISO-8859-1", "Latin1");
    decoder->iconv = iconv_open("UTF-8", encoding);
    decoder->has_iconv = (intptr_t)decoder->iconv != -1;
    return decoder->has_iconv;
}

static bool settle(struct decoder *decoder, const char *encoding, const char *reason,
                   struct error *err)
{
    if (!try_encoding(decoder, encoding, reason))
        return fail_errno(err, "%s: cannot load iconv's converter for %s",
                          decoder->file->label.text, encoding);
    decoder->decoding = decoder->has_iconv ? DECODING_ICONV : DECODING_UTF8;
    return true;
}

bool decoder_open(struct decoder *decoder, struct infile *file, const char *encoding,
                  const struct warnings *warnings, struct error *err)
{
    decoder->file = file;
    decoder->warnings = warnings;
    /* To iconv an empty name means the locale's encoding. */
    if (!encoding || (*encoding && try_encoding(decoder, encoding, "from --encoding")))
        return true;
    if (*encoding && errno != EINVAL)
        return fail_errno(err, "cannot load iconv's converter for --encoding");
    return fail_usage(err, "--encoding: '%s' is no encoding known here; `iconv -l` lists them",
                      show(text_of(encoding)).text);
}

void decoder_close(struct decoder *decoder)
{
    close_iconv(decoder);
    buffer_free(&decoder->raw);
    buffer_free(&decoder->decoded);
}

/* The length of the prefix that is right as it stands. */
static size_t accept(const struct decoder *decoder, struct text bytes)
{
    size_t at = ascii_prefix(bytes.ptr, bytes.len);
    while (decoder->decoding == DECODING_UTF8 && at < bytes.len) {
        uint32_t code = 0;
        size_t len = utf8_decode((struct text){bytes.ptr + at, bytes.len - at}, &code);
        if (len == 0)
            break;
        at += len == 1 ? ascii_prefix(bytes.ptr + at, bytes.len - at) : len;
    }
    return at;
}

/* Makes `raw` hold `len` bytes, or all that are left. */
static bool fill_raw(struct decoder *decoder, size_t len, size_t at_most, struct error *err)
{
    struct buffer *raw = &decoder->raw;
    while (raw->len < len && !decoder->ended) {
        size_t got = 0;
        char *to = buffer_reserve(raw, at_most - raw->len);
        if (!to)
            return fail_memory(err);
        if (!infile_read(decoder->file, to, at_most - raw->len, &got, err))
            return false;
        raw->len += got;
        decoder->ended = got == 0;
    }
    return true;
}

static bool inspect_head(struct decoder *decoder, struct error *err)
{
    if (!fill_raw(decoder, HEAD_SIZE, HEAD_SIZE, err))
        return false;
    struct text head = buffer_text(&decoder->raw);
    const char *label = decoder->file->label.text;
    const char *format = sniff_foreign_format(head);
    if (format)
        return fail(err, "%s: is %s", label, format);
    const char *marked = sniff_byte_order_mark(head);
    if (marked)
        return settle(decoder, marked, "from its byte order mark", err);
    const char *utf16 = sniff_utf16(head);
    /* Left to itself, iconv would take the processor's byte order. */
    if (decoder->encoding && names(decoder->encoding, "UTF-16", "UTF16"))
        return settle(decoder, utf16 ? utf16 : "UTF-16LE", decoder->reason, err);
    if (decoder->encoding) {
        decoder->decoding = decoder->has_iconv ? DECODING_ICONV : DECODING_UTF8;
        return true;
    }
    if (utf16)
        return settle(decoder, utf16, "detected", err);
    if (sniff_binary(head))
        return fail(err,
                    "%s: holds binary data; unpack it if it is compressed (as by brotli), export "
                    "it as CSV or, if it is text, name its encoding with --encoding",
                    label);
    decoder->decoding = DECODING_ASCII;
    return true;
}

static bool fail_mixed(struct decoder *decoder, struct error *err)
{
    decoder->mixed = true;
    return fail(err,
                "%s: the byte 0x%02X starts no character of UTF-8, though later text is UTF-8; "
                "mend this line, or give --encoding=windows-1252 if all of the file is that",
                decoder->file->label.text, decoder->mixture.first_stray);
}

/* `raw` starts with bytes that are no character. */
static bool fail_to_decode(struct decoder *decoder, struct error *err)
{
    if (decoder->mixture.first_stray) { /* it may be the rest of a character of UTF-8 */
        struct text rest = {decoder->raw.data, smaller(decoder->raw.len, LONGEST_CHARACTER - 1)};
        mixture_add(&decoder->mixture, rest);
        if (decoder->mixture.characters > 0)
            return fail_mixed(decoder, err);
    }
    return fail(err,
                "%s: the byte 0x%02X starts no character of %s (%s); name the right encoding "
                "with --encoding, or mend the file",
                decoder->file->label.text, (unsigned char)decoder->raw.data[0],
                show(text_of(decoder->encoding)).text, decoder->reason);
}

/* Sets *valid to whether `raw` starts with a character of UTF-8. It reads no byte past that
 * character, so that `raw` runs empty and reading in place resumes. */
static bool complete_character(struct decoder *decoder, bool *valid, struct error *err)
{
    uint32_t code = 0;
    for (;;) {
        *valid = utf8_decode(buffer_text(&decoder->raw), &code) > 0;
        if (*valid || decoder->ended || decoder->raw.len >= LONGEST_CHARACTER)
            return true;
        if (!fill_raw(decoder, decoder->raw.len + 1, decoder->raw.len + 1, err))
            return false;
    }
}

static bool fall_back(struct decoder *decoder, char stray, struct error *err)
{
    decoder->mixture.first_stray = (unsigned char)stray;
    return settle(decoder, "Windows-1252", "assumed, as the text is not UTF-8", err);
}

bool decoder_restart(struct decoder *decoder, bool at_top, enum decoding known, struct error *err)
{
    buffer_clear(&decoder->raw);
    decoder->unread = TEXT("");
    decoder->mixture.pending_len = 0;
    decoder->ended = false;
    decoder->past_marks = !at_top;
    if (decoder->decoding != DECODING_ASCII || known <= DECODING_ASCII)
        return true;
    decoder->warned = true; /* whoever met the stray byte has, and only they know which it is */
    return known == DECODING_UTF8 ? settle(decoder, "UTF-8", "detected", err)
                                  : fall_back(decoder, '\xFF', err);
}

void decoder_warn(struct decoder *decoder)
{
    if (!decoder->mixture.first_stray || decoder->warned || mixture_is_utf8(&decoder->mixture))
        return;
    decoder->warned = true;
    warn(decoder->warnings,
         "%s: is not UTF-8 (it has the byte 0x%02X), so it is read as Windows-1252; confirm that "
         "with --encoding=windows-1252 or name another encoding (for one input: --r-encoding, "
         "--s-encoding)",
         decoder->file->label.text, decoder->mixture.first_stray);
}

/* Moves a valid prefix of `raw` to `decoded`, or else settles the encoding. */
static bool check_raw(struct decoder *decoder, struct error *err)
{
    bool valid = false;
    if (!complete_character(decoder, &valid, err))
        return false;
    if (decoder->raw.len == 0)
        return true;
    if (!valid)
        return decoder->decoding == DECODING_ASCII ? fall_back(decoder, decoder->raw.data[0], err)
                                                   : fail_to_decode(decoder, err);
    struct text raw = buffer_text(&decoder->raw);
    size_t len = accept(decoder, raw);
    if (len == 0)
        return settle(decoder, "UTF-8", "detected", err);
    buffer_append(&decoder->decoded, (struct text){raw.ptr, len});
    buffer_shift(&decoder->raw, len);
    return !decoder->decoded.failed || fail_memory(err);
}

/* iconv's arguments: what is left to convert, and where it goes. */
struct iconv_call {
    char *from, *to;
    size_t left, room;
};

/* Converts up to `len` bytes, and returns iconv's errno or 0. */
static int convert(iconv_t converter, struct iconv_call *it, size_t len)
{
    size_t rest = it->left - len;
    int fault = iconv(converter, &it->from, &len, &it->to, &it->room) == SIZE_MAX ? errno : 0;
    it->left = rest + len;
    return fault;
}

/* iconv was measured at 130 MB/s, so long runs of ASCII go round it. The room must be enough for
 * all. */
static int convert_around_ascii(iconv_t converter, struct iconv_call *it)
{
    int fault = 0;
    while (it->left > 0 && !fault) {
        size_t len = ascii_prefix(it->from, it->left);
        it->to = mempcpy(it->to, it->from, len);
        it->from += len;
        it->left -= len;
        it->room -= len;
        size_t step = len < VECTOR_SIZE ? 4 * VECTOR_SIZE : 2;
        fault = convert(converter, it, smaller(step, it->left));
    }
    return fault;
}

/* Converts a prefix of `raw` to `decoded`, or else reads more. Some converters hold a character
 * back until they see the next, so the end is announced to iconv, by a NULL. */
static bool convert_raw(struct decoder *decoder, struct error *err)
{
    size_t left = decoder->raw.len;
    bool last = decoder->ended && left == 0;
    size_t room = 3 * left + ICONV_SLACK;
    char *to = buffer_reserve(&decoder->decoded, room);
    if (!to)
        return fail_memory(err);
    struct iconv_call it = {last ? NULL : decoder->raw.data, to, left, room};
    int fault = decoder->keeps_ascii ? convert_around_ascii(decoder->iconv, &it)
                                     : convert(decoder->iconv, &it, left);
    buffer_end_at(&decoder->decoded, it.to);
    size_t used = left - it.left;
    if (decoder->mixture.first_stray)
        mixture_add(&decoder->mixture, (struct text){decoder->raw.data, used});
    if (last && mixture_is_utf8(&decoder->mixture))
        return fail_mixed(decoder, err);
    if (last)
        decoder_warn(decoder);
    buffer_shift(&decoder->raw, used);
    if (last || used > 0 || decoder->decoded.len > 0)
        return true;
    if (fault && (fault != EINVAL || decoder->ended))
        return fail_to_decode(decoder, err);
    return fill_raw(decoder, left + 1, left + SHRUNK(ICONV_INPUT_SIZE), err);
}

/* One step of the indirect way, which may or may not give `unread` some text. */
static bool decode_raw(struct decoder *decoder, struct error *err)
{
    buffer_clear(&decoder->decoded);
    if (!(decoder->decoding == DECODING_ICONV ? convert_raw(decoder, err)
                                              : check_raw(decoder, err)))
        return false;
    decoder->unread = buffer_text(&decoder->decoded);
    while (!decoder->past_marks && drop_prefix(&decoder->unread, UTF8_BOM))
        continue;
    decoder->past_marks |= decoder->unread.len > 0;
    return true;
}

static bool read_in_place(struct decoder *decoder, char *to, size_t size, size_t *got,
                          struct error *err)
{
    size_t len = 0;
    if (!infile_read(decoder->file, to, size, &len, err))
        return false;
    decoder->ended = len == 0;
    *got = accept(decoder, (struct text){to, len});
    buffer_append(&decoder->raw, (struct text){to + *got, len - *got});
    return !decoder->raw.failed || fail_memory(err);
}

bool decoder_read(struct decoder *decoder, char *to, size_t size, size_t *got, struct error *err)
{
    if (decoder->decoding == DECODING_UNSEEN && !inspect_head(decoder, err))
        return false;
    for (bool last = false;;) {
        *got = move_bytes(&decoder->unread, to, size);
        if (*got > 0 || last)
            return true;
        last = decoder->ended && decoder->raw.len == 0;
        if (decoder->decoding == DECODING_ICONV || decoder->raw.len > 0 || !decoder->past_marks) {
            if (!decode_raw(decoder, err))
                return false;
        } else if (!read_in_place(decoder, to, size, got, err)) {
            return false;
        } else if (*got > 0) {
            return true;
        }
    }
}
