#include "output/catalog.h"

#include "file/gzip_writer.h"

const struct format *const formats[] = {&csv_format,   &tsv_format, &jsonl_format, &table_format,
                                        &excel_format, &svg_format, NULL};

/* The suffixes end at `count`, or at a NULL. */
static bool has_suffix(const char *path, const char *const *suffixes, size_t count)
{
    struct text stem = without_gzip_suffix(path);
    for (size_t i = 0; i < count && suffixes[i]; i++) {
        struct text end = text_of(suffixes[i]);
        if (stem.len >= end.len &&
            text_equal_any_case((struct text){stem.ptr + stem.len - end.len, end.len}, end))
            return true;
    }
    return false;
}

const struct format *format_by_suffix(const char *path)
{
    const struct format *const *at = formats;
    while (*at && !has_suffix(path, (*at)->suffixes, COUNT_OF((*at)->suffixes)))
        at++;
    return *at;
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
    for (size_t i = 0; i < COUNT_OF(foreign); i++)
        if (has_suffix(path, foreign[i].suffixes, COUNT_OF(foreign[i].suffixes)))
            warn(warnings, "%s gets delimited text despite its suffix; %s (-f silences this)",
                 show(text_of(path)).text, foreign[i].advice);
}
