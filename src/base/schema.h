/* The two sides of a join, and the names of a side's columns. */
#ifndef TPJOIN_BASE_SCHEMA_H
#define TPJOIN_BASE_SCHEMA_H

#include "base/file_list.h"

enum side { SIDE_R, SIDE_S, SIDES };

static inline enum side other_side(enum side side)
{
    return side == SIDE_R ? SIDE_S : SIDE_R;
}

#define NO_COLUMN SIZE_MAX

struct schema {
    const char *label;        /* the input as messages name it */
    const char *relation;     /* its name as a qualifier in θ */
    const struct text *names; /* of every column of the file, in order; padded */
    size_t width;
    const size_t *facts; /* the columns that are facts, ascending */
    size_t fact_count;
    struct text_list nulls;
    char decimal_mark;   /* '.', or ',' if a number in a fact may be written with either */
    bool points_trusted; /* until such a comma is read, 1.500 is a decimal all the same */
    /* The names of the columns that gave the start, the end and p, or empty text. */
    struct text start_name, end_name, chance_name;
    const struct timescale *timescale; /* NULL is as a zeroed one */
    const struct file_list *folder;    /* NULL unless the input is one */
};

/* The file that a line of the input is in, as messages name it. */
static inline const char *label_of_line(const struct schema *schema, uint64_t line)
{
    return schema->folder ? schema->folder->items[file_of_line(line)].label : schema->label;
}

/* A line as a message starts with it, and the two arguments of that. */
#define PLACE "%s:%" PRIu64
#define PLACE_ARGS(schema, line) label_of_line(schema, line), own_line(line)

/* Resolves a COL of the command line: the exact name, else the one name that differs only in
 * letter case, else a number from 1, else the first name but for a leading #. Failure is a usage
 * error that starts with `option` and names any column that is near, or both candidates. */
bool schema_find(const struct schema *schema, struct text wanted, const char *option,
                 size_t *column, struct error *err);

/* Whether two names differ at most in letter case and in the # that may start a header. */
bool alike_but_for_hash(struct text a, struct text b);

bool schema_is_fact(const struct schema *schema, size_t column);

/* As schema_find, for a column that must be a fact. */
bool schema_find_fact(const struct schema *schema, struct text wanted, const char *option,
                      size_t *column, struct error *err);

/* The columns' names for a message, as 'a', 'b', 'c'; a long list is cut. Use it like show(). */
struct listed {
    char text[768];
};
struct listed schema_list(const struct schema *schema);

#endif
