/* The list of formats, and the ways to one of them. */
#ifndef TPJOIN_OUTPUT_CATALOG_H
#define TPJOIN_OUTPUT_CATALOG_H

#include "output/format.h"

extern const struct format csv_format, tsv_format, jsonl_format, table_format, excel_format,
    svg_format;

/* All of them, in the order of the manual, and then NULL. */
extern const struct format *const formats[];

/* The format that a file's suffix (before any .gz) asks for, or NULL. */
const struct format *format_by_suffix(const char *path);
/* Warns if the suffix promises a format or a compression that tpjoin does not write. */
void warn_of_foreign_suffix(const char *path, const struct warnings *warnings);

#endif
