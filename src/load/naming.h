/* The names of relations, and of the variables of rows that bring no lineage. */
#ifndef TPJOIN_LOAD_NAMING_H
#define TPJOIN_LOAD_NAMING_H

#include "input/input.h"
#include "lineage/lineage.h"

struct naming {
    struct buffer relation; /* ends in NUL */
    struct buffer prefix;   /* of each variable; the row's number, id or group follows */
    bool by_id, by_group;   /* --id, --exclusive; the prefix then ends in a colon */
    bool generates;         /* the input has no lineage column */
    bool given;             /* by --name */
    bool made_up;           /* r or s, for want of a better name */
    bool lossy; /* the prefix lacks letters of the file's name, so other files may get it too */
};

/* Names one sniffed input, or R and S. Fails where the two would share variables by accident. */
bool name_inputs(struct input *const *inputs, const struct input_options *options, size_t count,
                 struct naming *namings, struct error *err);
void naming_free(struct naming *naming);

/* The prefix without its colon, if it has one. */
static inline struct text naming_stem(const struct naming *naming)
{
    return (struct text){buffer_text(&naming->prefix).ptr,
                         naming->prefix.len - (naming->by_id || naming->by_group)};
}

/* Appends a part of a group's name, so that no colon in it parts anything. */
void append_escaped(struct buffer *out, struct text part);

/* Whether a variable is one that the naming could give to a row. */
bool naming_could_give(const struct naming *naming, const struct lineage_variable *variable);

/* The length of the name of the relation that a variable comes from, if that is underscores alone
 * and so has lost all its letters, as 東京.csv does; else 0. */
size_t letterless_name_length(struct text variable);

/* Whether two inputs are one regular file, or one folder. */
bool same_file(const struct input *a, const struct input *b);

#endif
