/* The fixed names are taken first, then each fact's in order, so a fact whose name is in use gets
 * the first free one of NAME_2, NAME_3, ... */
#include "plan/column_names.h"

#include "base/hash.h"

#include <stdlib.h>

static const char *const fixed_names[COLUMN_ROLES] = {[COLUMN_WINDOW] = "window",
                                                      [COLUMN_LINEAGE] = "lineage",
                                                      [COLUMN_LINEAGE_A] = "lineage_r",
                                                      [COLUMN_LINEAGE_B] = "lineage_s",
                                                      [COLUMN_START] = "ts",
                                                      [COLUMN_END] = "te",
                                                      [COLUMN_CHANCE] = "p"};

/* No fact gets one of these names, in any result, or the next run would read it in that role. */
enum { ALWAYS_TAKEN = ROLE(LINEAGE) | ROLE(START) | ROLE(END) | ROLE(CHANCE) };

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

static void add_columns(struct namer *namer, unsigned taken_roles,
                        const struct schema *const schemas[SIDES])
{
    struct output_columns *out = namer->out;
    struct text names[COLUMN_ROLES] = {0};
    for (enum column_role role = 0; role < COLUMN_ROLES; role++)
        if (fixed_names[role] && taken_roles & 1U << role)
            names[role] = take_name(namer, text_of(fixed_names[role]));
    for (enum column_role role = 0; role < COLUMN_ROLES; role++) {
        if (!(out->roles & 1U << role))
            continue;
        if (role != COLUMN_FACT && role != COLUMN_FACT_OF_S) {
            out->columns[out->count++] = (struct column){names[role], role};
            continue;
        }
        enum side side = role == COLUMN_FACT ? SIDE_R : SIDE_S;
        const struct column_list *facts = &out->packings[side].facts;
        for (size_t i = 0; i < facts->count; i++)
            out->columns[out->count++] =
                (struct column){take_name(namer, schemas[side]->names[facts->at[i]]), role};
    }
}

bool name_columns(const struct job *job, const struct schema *const schemas[SIDES],
                  struct output_columns *out, struct error *err)
{
    enum { SUFFIX_MAX = 16 };
    unsigned roles = job->operation->roles;
    out->roles = job->notation == NOTATION_NONE ? roles & ~LINEAGE_ROLES : roles;
    size_t sides = roles & ROLE(FACT_OF_S) ? SIDES : 1;
    size_t count = COLUMN_ROLES;
    size_t bytes = 0;
    for (size_t side = 0; side < sides; side++) {
        const struct column_list *facts = &out->packings[side].facts;
        count += facts->count;
        for (size_t i = 0; i < facts->count; i++)
            bytes += schemas[side]->names[facts->at[i]].len;
    }
    out->columns = calloc(count, sizeof *out->columns);
    struct namer namer = {calloc(2 * count, sizeof *namer.taken), 2 * count, out};
    bool made =
        out->columns && namer.taken && buffer_reserve(&out->names, bytes + count * SUFFIX_MAX);
    if (made)
        add_columns(&namer, roles | ALWAYS_TAKEN, schemas);
    free(namer.taken);
    return made || fail_memory(err);
}
