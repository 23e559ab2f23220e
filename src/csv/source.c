/* A source is two stages, a file's bytes (infile.c) and their decoding (decoder.c), and the sample:
 * text that was read ahead for sniffing and is then handed out again. */
#include "csv/source.h"

#include "base/file_list.h"
#include "base/shrink.h"
#include "csv/lines.h"

#include <inttypes.h>
#include <stdlib.h>

enum { SMALL_SAMPLE_SIZE = 4000 }; /* tried first, so that a tiny file maps no memory */

struct source {
    struct infile file;
    struct decoder decoder;
    struct buffer sample;
    struct text unread; /* the part of the sample that source_read has yet to give */
};

struct source *source_open(const char *path, const char *encoding, const struct warnings *warnings,
                           struct error *err)
{
    struct source *source = allocate(sizeof *source, err);
    if (!source)
        return NULL;
    if (decoder_open(&source->decoder, &source->file, encoding, warnings, err) &&
        infile_open(&source->file, path, err))
        return source;
    source_close(source);
    return NULL;
}

void source_close(struct source *source)
{
    if (!source)
        return;
    decoder_close(&source->decoder);
    infile_close(&source->file);
    buffer_free(&source->sample);
    free(source);
}

const char *source_label(const struct source *source)
{
    return source->file.label.text;
}

uint64_t source_consumed(const struct source *source)
{
    return atomic_load_explicit(&source->file.consumed, memory_order_relaxed);
}

void source_note_lines(struct source *source, struct text text, uint64_t line)
{
    if (source)
        mixture_locate(&source->decoder.mixture, text, line);
}

void source_place_error(const struct source *source, uint64_t line, struct error *err)
{
    if (source->decoder.mixed && source->decoder.mixture.first_line)
        line = source->decoder.mixture.first_line;
    struct text label = text_of(source_label(source));
    bool has_text = source->decoder.decoding != DECODING_UNSEEN;
    if (has_text && !(line & UNSETTLED_LINE) && starts_with(text_of(err->message), label) &&
        err->message[label.len] == ':')
        error_set(err, err->kind, "%s:%" PRIu64 "%s", label.ptr, line, err->message + label.len);
}

/* Makes the sample hold `size` bytes, or all of the text. */
static bool fill_sample(struct source *source, size_t size, struct error *err)
{
    struct buffer *sample = &source->sample;
    if (!buffer_reserve(sample, size - sample->len))
        return fail_memory(err);
    for (size_t got = 1; got > 0 && sample->len < size; sample->len += got) {
        char *to = sample->data + sample->len;
        if (!decoder_read(&source->decoder, to, size - sample->len, &got, err)) {
            source_note_lines(source, buffer_text(sample), 1);
            source_place_error(source, 1 + count_line_ends(buffer_text(sample)), err);
            return false;
        }
    }
    return true;
}

bool source_sample(struct source *source, struct text *sample, bool *whole, struct error *err)
{
    size_t size = SHRUNK(SAMPLE_SIZE);
    size_t small = smaller(SHRUNK(SMALL_SAMPLE_SIZE), size);
    if (!fill_sample(source, small, err))
        return false;
    /* One byte more tells whether the sample is all there is. */
    if (source->sample.len == small && !fill_sample(source, size + 1, err))
        return false;
    source->unread = buffer_text(&source->sample);
    source_note_lines(source, source->unread, 1);
    decoder_warn(&source->decoder);
    *whole = source->unread.len <= size;
    *sample = (struct text){source->unread.ptr, *whole ? source->unread.len : size};
    return true;
}

bool source_read(struct source *source, char *to, size_t size, size_t *got, struct error *err)
{
    if (source->unread.len == 0)
        return decoder_read(&source->decoder, to, size, got, err);
    *got = move_bytes(&source->unread, to, size);
    if (source->unread.len == 0)
        buffer_free(&source->sample);
    return true;
}

bool source_can_seek(const struct source *source)
{
    const struct decoder *decoder = &source->decoder;
    return !source->file.gunzip && (decoder->decoding != DECODING_ICONV || decoder->keeps_ascii);
}

bool source_seek(struct source *source, uint64_t begin, uint64_t end, enum decoding known,
                 struct error *err)
{
    source->unread = TEXT("");
    buffer_free(&source->sample);
    return infile_seek(&source->file, begin, larger(begin, end), err) &&
           decoder_restart(&source->decoder, begin == 0, known, err);
}

bool source_reached_end(const struct source *source, uint64_t *lines)
{
    *lines = source->file.range.lines;
    return source->file.range.bytes_left == 0;
}

enum decoding source_decoding(struct source *source, bool *mixed)
{
    decoder_warn(&source->decoder);
    *mixed |= source->decoder.mixture.characters > 0;
    return source->decoder.decoding;
}

void source_explain(const struct source *source, struct buffer *out)
{
    const struct decoder *decoder = &source->decoder;
    buffer_append(out, source->file.gunzip ? TEXT("gzip, ") : TEXT("not compressed, "));
    if (decoder->encoding)
        buffer_printf(out, "%s (%s)", show(text_of(decoder->encoding)).text, decoder->reason);
    else if (decoder->ended)
        buffer_append(out, TEXT("ASCII"));
    else
        buffer_append(out, TEXT("ASCII so far (then UTF-8, or else Windows-1252)"));
}
