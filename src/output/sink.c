/* CSV and TSV go straight to the output file. For any other format the lines are split into cells
 * for its rewriter (rewriter.h), whose output is written in large pieces. */
#include "output/sink.h"

#include "base/shrink.h"
#include "csv/quote.h"
#include "file/gzip_writer.h"
#include "file/outfile.h"
#include "output/rewriter.h"
#include "output/splitter.h"

#include <stdlib.h>

enum { SINK_FLUSH_SIZE = 256 << 10 };

struct sink {
    struct outfile *file;
    const struct rewriter *rewriter; /* NULL for CSV and TSV */
    struct splitter splitter;
    struct page page;
};

static const struct {
    const char *suffixes[2];
    const struct rewriter *rewriter;
} formats[] = {
    [FORMAT_CSV] = {{".csv"}, NULL},
    [FORMAT_TSV] = {{".tsv", ".tab"}, NULL},
    [FORMAT_JSONL] = {{".jsonl", ".ndjson"}, &jsonl_rewriter},
    [FORMAT_TABLE] = {{NULL}, &table_rewriter},
    [FORMAT_EXCEL] = {{NULL}, &excel_rewriter},
    [FORMAT_SVG] = {{".svg"}, &svg_rewriter},
};

static bool ends_with(struct text text, struct text end)
{
    return text.len >= end.len &&
           text_equal_any_case((struct text){text.ptr + text.len - end.len, end.len}, end);
}

enum format format_by_suffix(const char *path)
{
    struct text stem = without_gzip_suffix(path ? path : "");
    for (size_t i = FORMAT_CSV; i < COUNT_OF(formats); i++)
        for (size_t j = 0; j < COUNT_OF(formats[i].suffixes); j++)
            if (formats[i].suffixes[j] && ends_with(stem, text_of(formats[i].suffixes[j])))
                return (enum format)i;
    return FORMAT_UNSAID;
}

void warn_of_foreign_suffix(const char *path, const struct warnings *warnings)
{
    static const struct {
        const char *suffixes[6];
        const char *advice;
    } foreign[] = {
        {{".xlsx", ".xls", ".ods"}, "for a spreadsheet, give -f excel and end the name in .csv"},
        {{".json"}, "for JSON Lines, end the name in .jsonl"},
        {{".png", ".pdf"}, "for a picture, end the name in .svg"},
        {{".zst", ".xz", ".bz2", ".lz4", ".zip", ".7z"}, "to compress, end the name in .gz"},
        {{".parquet", ".arrow", ".feather"}, "end the name in .csv and convert that"},
    };
    struct text stem = without_gzip_suffix(path);
    for (size_t i = 0; i < COUNT_OF(foreign); i++)
        for (size_t j = 0; j < COUNT_OF(foreign[i].suffixes); j++)
            if (foreign[i].suffixes[j] && ends_with(stem, text_of(foreign[i].suffixes[j])))
                warn(warnings, "%s gets delimited text despite its suffix; %s (-f silences this)",
                     show(text_of(path)).text, foreign[i].advice);
}

struct sink *sink_open(const char *path, struct error *err)
{
    struct sink *sink = calloc(1, sizeof *sink);
    if (!sink) {
        (void)fail_memory(err);
        return NULL;
    }
    sink->file = outfile_open(path, err);
    if (sink->file)
        return sink;
    free(sink);
    return NULL;
}

static bool flush(struct sink *sink, struct error *err)
{
    if (sink->page.out.failed)
        return fail_memory(err);
    bool written = outfile_write(sink->file, buffer_text(&sink->page.out), err);
    buffer_clear(&sink->page.out);
    return written;
}

static void append_header(struct page *page, char delimiter)
{
    for (size_t i = 0; i < page->count; i++) {
        (i ? buffer_append_cell : buffer_append_first_cell)(&page->out, page->columns[i].name,
                                                            delimiter);
        buffer_append_char(&page->out, (char)(i + 1 < page->count ? delimiter : '\n'));
    }
}

bool sink_begin(struct sink *sink, enum format format, const struct column *columns, size_t count,
                enum time_kind times, struct error *err)
{
    sink->page = (struct page){.columns = columns, .count = count, .times = times};
    sink->rewriter = formats[format].rewriter;
    if (!sink->rewriter)
        append_header(&sink->page, format == FORMAT_TSV ? '\t' : ',');
    else if (splitter_init(&sink->splitter, count + sink->rewriter->extra_cells, err))
        sink->rewriter->begin(&sink->page);
    else
        return false;
    return flush(sink, err);
}

bool sink_write(struct sink *sink, struct text lines, struct error *err)
{
    if (!sink->rewriter)
        return outfile_write(sink->file, lines, err);
    const struct buffer *out = &sink->page.out;
    while (lines.len > 0) {
        if (!splitter_next(&sink->splitter, &lines, err))
            return false;
        sink->rewriter->row(&sink->page, sink->splitter.cells);
        if ((out->len >= SHRUNK(SINK_FLUSH_SIZE) || out->failed) && !flush(sink, err))
            return false;
    }
    return true;
}

bool sink_commit(struct sink *sink, struct error *err)
{
    if (sink->rewriter && sink->rewriter->end && !sink->page.out.failed)
        sink->rewriter->end(&sink->page);
    return flush(sink, err) && outfile_commit(sink->file, err);
}

void sink_close(struct sink *sink)
{
    if (!sink)
        return;
    if (sink->rewriter && sink->rewriter->release)
        sink->rewriter->release(&sink->page);
    splitter_free(&sink->splitter);
    buffer_free(&sink->page.out);
    outfile_close(sink->file);
    free(sink);
}
