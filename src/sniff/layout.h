/* How a file holds its relation: all that the options say and sniffing has found. It is fixed
 * before the first row is decoded, and is enough to scan the file again. */
#ifndef TPJOIN_SNIFF_LAYOUT_H
#define TPJOIN_SNIFF_LAYOUT_H

#include "csv/scanner.h"
#include "sniff/file_form.h"
#include "sniff/roles.h"
#include "time/date_and_clock.h"
#include "time/timescale.h"

struct result_evidence {
    enum likeness likeness;
    bool decimal_point; /* a time such as 2.5, whose point cannot part thousands */
};

/* What a file's first lines below the header mean for those that are no rows (line_kind.h). */
struct file_top {
    uint64_t first_line;
    uint64_t rows_line; /* with --no-header, the first that could be a row */
    bool has_titles;    /* lines above that, besides comments and those of BED */
    bool has_rows;      /* one has been seen, and so the rest is final */
};

/* The start of one file, as a part of the input's sample. */
struct file_sample {
    struct buffer text;
    bool whole;
    struct file_form form;
};

struct input_layout {
    struct schema schema; /* `relation` is --name, else the stem, and the caller may replace it */
    struct dialect dialect;
    size_t lineage_column; /* NO_COLUMN if there is none, and always with --id */
    size_t id_column;      /* NO_COLUMN unless --id names one */
    bool odd_suffix; /* the stem lacks a suffix that names no format, as that of data.train does */
    unsigned sample_kinds; /* the set of enum time_kind in the sample */

    bool packed_dates; /* its dates are all written YYYYMMDD, and print so if they can */

    struct timescale timescale; /* if it has no times itself, the other input's */
    bool instants;              /* its rows are, after shaping */
    bool shaped;                /* they are more than decoded intervals (shape/shaping.h) */
    struct filter *filter;      /* of --where, or NULL */

    /* The rest is for sniff/, shape/ and input/ alone. */
    const struct input_options *options;
    const struct warnings *warnings;
    struct roles roles;
    struct interval_style *intervals;
    size_t second_cell; /* interval_read's second cell: roles.second, or any if it needs none */
    bool plain_bounds;  /* the interval is in those two cells */
    char chance_mark;   /* the one to try first */

    size_t header_width; /* the header's cells, empty trailing ones too */
    size_t widest_row;   /* the cells that a row may have if those past the schema's are empty */
    uint64_t first_line; /* of the header; with --no-header, of the first row */
    bool has_sep_line;   /* which declares the delimiter */
    struct result_evidence result;

    /* Of the lines that are no rows (line_kind.h). */
    struct file_top *tops; /* one for each file */
    bool hash_rows;        /* rows start with # too */

    /* All of the above about the header is of the lead, which in a folder is the first file that is
     * not empty. If that is short, the sample goes on in later files. */
    size_t lead;
    struct buffer top_text; /* up to its header's end, if a file that starts so has its dialect */
    struct text sample;     /* the lead's; it lasts until the first row is read */
    bool sample_is_whole;   /* it is all of that file */
    struct file_sample *later_samples;
    size_t later_count, later_capacity;
    struct evidence *seen; /* in the sample */
    struct buffer guesses; /* what the rules have to tell --explain */

    /* What the schema and the dialect point to. */
    struct buffer ruler;
    struct buffer name_text;
    struct text *names;
    size_t *facts;
};

void layout_free(struct input_layout *layout);
/* The form of the lead, which needs no file_form_free. */
static inline struct file_form layout_form(const struct input_layout *layout)
{
    return (struct file_form){.file = layout->lead, .dialect = layout->dialect};
}

void layout_explain(const struct input_layout *layout, const struct source *source,
                    struct buffer *out);

/* Whether a row's time is an instant as it is read, so that its option is --at and not --start. */
bool layout_reads_instants(const struct input_layout *layout);

/* The cells of a row's interval, without spaces around them. Empty if it has no times. */
void layout_interval_cells(const struct input_layout *layout, const struct text *cells,
                           struct written_time out[2]);

/* The name of a column, for a message. */
static inline struct shown layout_name(const struct input_layout *layout, size_t column)
{
    return show(layout->names[column]);
}

#endif
