/* Lists the output's columns. The fixed names are taken first, then each fact's in order, so a fact
 * whose name is in use gets the first free one of NAME_2, NAME_3, ... */
#include "plan/output_columns.h"

#include "base/hash.h"

#include <stdlib.h>

/* The names in use, hashed because there may be 65,536 of them. Each remembers its last suffix. */
struct namer {
    struct taken {
        struct text name;
        size_t suffix;
    } * taken;
    size_t size;
    struct output_columns *out;
};

/* Writes a name to the end of the names, which have room, and finds its place. */
static struct taken *look_up(struct namer *namer, struct text base, size_t suffix,
                             struct text *name)
{
    struct buffer *names = &namer->out->names;
    size_t start = names->len;
    buffer_append(names, base);
    if (suffix > 1)
        buffer_printf(names, "_%zu", suffix);
    *name = (struct text){names->data + start, names->len - start};
    names->len = start;
    for (size_t at = hash_padded(*name);; at++) {
        struct taken *taken = &namer->taken[at % namer->size];
        if (!taken->suffix || text_equal(taken->name, *name))
            return taken;
    }
}

static struct text take_name(struct namer *namer, struct text base)
{
    struct text name;
    struct taken *first = look_up(namer, base, 1, &name);
    struct taken *taken = first;
    while (taken->suffix)
        taken = look_up(namer, base, ++first->suffix, &name);
    *taken = (struct taken){name, 1};
    namer->out->names.len += name.len;
    return name;
}

static void add_column(struct output_columns *out, struct text name, enum column_role role)
{
    out->columns[out->count++] = (struct column){name, role};
}

static void add_columns(struct namer *namer, const struct job *job,
                        const struct schema *const schemas[SIDES], size_t sides)
{
    struct output_columns *out = namer->out;
    bool windows = job->operation == OP_WINDOWS;
    struct text lineage = take_name(namer, TEXT("lineage"));
    struct text ts = take_name(namer, TEXT("ts"));
    struct text te = take_name(namer, TEXT("te"));
    struct text p = take_name(namer, TEXT("p"));
    struct text lineage_s = lineage;
    if (windows) {
        add_column(out, take_name(namer, TEXT("window")), COLUMN_WINDOW);
        lineage = take_name(namer, TEXT("lineage_r"));
        lineage_s = take_name(namer, TEXT("lineage_s"));
    }
    for (size_t side = 0; side < sides; side++) {
        const struct columns *facts = &out->packings[side].facts;
        for (size_t i = 0; i < facts->count; i++)
            add_column(out, take_name(namer, schemas[side]->names[facts->at[i]]),
                       side == SIDE_R ? COLUMN_FACT : COLUMN_FACT_OF_S);
    }
    if (job->notation != NOTATION_NONE)
        add_column(out, lineage, COLUMN_LINEAGE);
    if (job->notation != NOTATION_NONE && windows)
        add_column(out, lineage_s, COLUMN_LINEAGE);
    add_column(out, ts, COLUMN_START);
    add_column(out, te, COLUMN_END);
    if (!windows)
        add_column(out, p, COLUMN_CHANCE);
}

bool name_columns(const struct job *job, const struct schema *const schemas[SIDES], char delimiter,
                  struct output_columns *out, struct error *err)
{
    enum { OWN_COLUMNS = 8, SUFFIX_MAX = 16 };
    size_t sides = operation_is_join(job->operation) ? SIDES : 1;
    size_t count = OWN_COLUMNS;
    size_t bytes = 0;
    for (size_t side = 0; side < sides; side++) {
        const struct columns *facts = &out->packings[side].facts;
        count += facts->count;
        for (size_t i = 0; i < facts->count; i++) {
            bytes += schemas[side]->names[facts->at[i]].len;
            if (side == SIDE_S)
                buffer_append_char(&out->no_s, delimiter);
        }
    }
    out->packings[SIDE_R].delimiter = out->packings[SIDE_S].delimiter = delimiter;
    out->columns = calloc(count, sizeof *out->columns);
    struct namer namer = {calloc(2 * count, sizeof *namer.taken), 2 * count, out};
    bool made = out->columns && namer.taken && !out->no_s.failed &&
                buffer_reserve(&out->names, bytes + count * SUFFIX_MAX);
    if (made)
        add_columns(&namer, job, schemas, sides);
    free(namer.taken);
    return made || fail_memory(err);
}
