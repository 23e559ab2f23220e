/* The part of the output that is in order: a format's begin, assemble and end, and the file. The
 * calls: sink_open, sink_begin, sink_write..., sink_commit, and in any case sink_close. */
#ifndef TPJOIN_OUTPUT_SINK_H
#define TPJOIN_OUTPUT_SINK_H

#include "file/outfile.h"
#include "output/format.h"

struct sink {
    struct document document;
    struct outfile *file;
    struct buffer held;
    struct buffer out; /* not yet written */
    double seconds;    /* spent in sink_write */
};

/* `path` is as for outfile_open. This writes nothing yet. */
bool sink_open(struct sink *sink, const char *path, struct error *err);
/* The document's columns must outlive the sink. */
bool sink_begin(struct sink *sink, struct document document, struct error *err);
/* Takes whole rows as the encoders of sink->document wrote them. It fits a struct outlet. */
bool sink_write(void *sink, struct text encoded, struct error *err);
/* As outfile_help. It fits a struct outlet too. */
void sink_help(void *sink);
bool sink_commit(struct sink *sink, struct error *err);
/* Discards the output file unless it was committed. */
void sink_close(struct sink *sink);

#endif
