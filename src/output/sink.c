#include "output/sink.h"

#include "base/clock.h"
#include "base/shrink.h"

enum { SINK_FLUSH_SIZE = 256 << 10 };

bool sink_open(struct sink *sink, const char *path, struct error *err)
{
    *sink = (struct sink){.file = outfile_open(path, err)};
    return sink->file != NULL;
}

bool sink_begin(struct sink *sink, struct document document, struct error *err)
{
    sink->document = document;
    sink->document.held = &sink->held;
    if (document.format->begin)
        document.format->begin(&sink->document, &sink->out);
    return outfile_drain(sink->file, &sink->out, err);
}

/* Writes what the format has ready, without letting it pile up. */
static bool catch_up(struct sink *sink, struct error *err)
{
    const struct format *format = sink->document.format;
    do {
        if ((sink->out.len >= SHRUNK(SINK_FLUSH_SIZE) || sink->out.failed) &&
            !outfile_drain(sink->file, &sink->out, err))
            return false;
    } while (format->release && format->release(&sink->document, &sink->out));
    return true;
}

static bool write_rows(struct sink *self, struct text encoded, struct error *err)
{
    const struct format *format = self->document.format;
    struct buffer *out = &self->out;
    while (format->assemble && encoded.len > 0 && format->assemble(&self->document, &encoded, out))
        if (!catch_up(self, err))
            return false;
    return encoded.len == 0 ||
           (outfile_drain(self->file, out, err) && outfile_write(self->file, encoded, err));
}

bool sink_write(void *sink, struct text encoded, struct error *err)
{
    struct sink *self = sink;
    double start = clock_seconds();
    bool written = write_rows(self, encoded, err);
    self->seconds += clock_seconds() - start;
    return written;
}

void sink_help(void *sink)
{
    outfile_help(((struct sink *)sink)->file);
}

bool sink_commit(struct sink *sink, struct error *err)
{
    if (sink->document.format->end)
        sink->document.format->end(&sink->document, &sink->out);
    return catch_up(sink, err) && outfile_drain(sink->file, &sink->out, err) &&
           outfile_commit(sink->file, err);
}

void sink_close(struct sink *sink)
{
    free(sink->document.state);
    buffer_free(&sink->held);
    buffer_free(&sink->out);
    outfile_close(sink->file);
}
