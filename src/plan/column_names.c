/* The fixed names are taken first, then each fact's in order, so a fact whose name is in use gets
 * the first free one of NAME_2, NAME_3, ... A summary's figures come last. */
#include "plan/column_names.h"

#include "base/hash.h"
#include "sniff/vocabulary.h"

#include <stdlib.h>

static const char *const fixed_names[COLUMN_ROLES] = {[COLUMN_WINDOW] = "window",
                                                      [COLUMN_LINEAGE] = "lineage",
                                                      [COLUMN_LINEAGE_A] = "lineage_r",
                                                      [COLUMN_LINEAGE_B] = "lineage_s",
                                                      [COLUMN_AT] = "at",
                                                      [COLUMN_START] = "ts",
                                                      [COLUMN_END] = "te",
                                                      [COLUMN_CHANCE] = "p"};

/* Those of sums are followed by the fact's. */
static const char *const figure_names[COLUMN_ROLES] = {[COLUMN_LENGTH] = "length",
                                                       [COLUMN_EXPECTED_LENGTH] = "expected_length",
                                                       [COLUMN_TOTAL_COUNT] = "total_count",
                                                       [COLUMN_TOTAL] = "total_",
                                                       [COLUMN_COUNT] = "count",
                                                       [COLUMN_SUM] = "sum_"};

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
static struct taken *look_up(struct namer *namer, const char *prefix, struct text base,
                             size_t suffix, struct text *name)
{
    struct buffer *names = &namer->out->names;
    size_t start = names->len;
    buffer_append(names, text_of(prefix));
    buffer_append(names, base);
    if (suffix > 1)
        buffer_printf(names, "_%zu", suffix);
    *name = (struct text){buffer_text(names).ptr + start, names->len - start};
    names->len = start;
    for (size_t at = hash_padded(*name);; at++) {
        struct taken *taken = &namer->taken[at % namer->size];
        if (!taken->suffix || text_equal(taken->name, *name))
            return taken;
    }
}

static struct text take_name(struct namer *namer, const char *prefix, struct text base)
{
    struct text name;
    struct taken *first = look_up(namer, prefix, base, 1, &name);
    struct taken *taken = first;
    while (taken->suffix)
        taken = look_up(namer, prefix, base, ++first->suffix, &name);
    *taken = (struct taken){name, 1};
    namer->out->names.len += name.len;
    return name;
}

/* Takes the names of the facts that have one of these meanings, and returns those of all facts. */
static unsigned reserve_names(struct namer *namer, const struct schema *const schemas[SIDES],
                              size_t sides, unsigned meanings)
{
    unsigned present = 0;
    for (size_t side = 0; side < sides; side++) {
        const struct column_list *facts = &namer->out->packings[side].facts;
        for (size_t i = 0; i < facts->count; i++) {
            struct text name = schemas[side]->names[facts->at[i]];
            present |= name_any_meaning(name);
            if (name_any_meaning(name) & meanings &&
                !look_up(namer, "", name, 1, &(struct text){0})->suffix)
                take_name(namer, "", name);
        }
    }
    return present;
}

/* An input has instants only if it has no interval, so beside `at` no fact may pass for one. */
static void reserve_intervals(struct namer *namer, const struct schema *const schemas[SIDES],
                              size_t sides)
{
    unsigned present = reserve_names(namer, schemas, sides, 0) & ~(unsigned)(NAME_TS | NAME_TE);
    reserve_names(namer, schemas, sides, NAME_PERIOD | NAME_TS | NAME_TE | name_partners(present));
}

static void add_column(struct output_columns *out, struct text name, enum column_role role)
{
    out->columns[out->count++] = (struct column){name, role};
}

/* One for each of a list of the input's columns. */
static void add_columns(struct namer *namer, enum column_role role, const struct schema *schema,
                        const struct column_list *list)
{
    const char *prefix = figure_names[role] ? figure_names[role] : "";
    for (size_t i = 0; i < list->count; i++)
        add_column(namer->out, take_name(namer, prefix, schema->names[list->at[i]]), role);
}

static void add_all_columns(struct namer *namer, unsigned taken_roles,
                            const struct schema *const schemas[SIDES], size_t sides)
{
    struct output_columns *out = namer->out;
    struct text names[COLUMN_ROLES] = {0};
    for (enum column_role role = 0; role < COLUMN_ROLES; role++)
        if (fixed_names[role] && taken_roles & 1U << role)
            names[role] = take_name(namer, "", text_of(fixed_names[role]));
    if (out->roles & ROLE(AT))
        reserve_intervals(namer, schemas, sides);
    if (out->roles & ROLE(LENGTH) && out->roles & ROLE(START)) /* there is no p to come first */
        reserve_names(namer, schemas, sides, NAME_P | NAME_PROBABILITY);
    for (enum column_role role = 0; role < COLUMN_ROLES; role++) {
        enum side side = role == COLUMN_FACT_OF_S ? SIDE_S : SIDE_R;
        if (!(out->roles & 1U << role))
            continue;
        if (role == COLUMN_FACT || role == COLUMN_FACT_OF_S)
            add_columns(namer, role, schemas[side], &out->packings[side].facts);
        else if (role == COLUMN_SUM || role == COLUMN_TOTAL)
            add_columns(namer, role, schemas[side], &out->summed);
        else
            add_column(out,
                       figure_names[role] ? take_name(namer, figure_names[role], TEXT(""))
                                          : names[role],
                       role);
    }
}

static size_t name_bytes(const struct schema *schema, const struct column_list *list)
{
    size_t bytes = 0;
    for (size_t i = 0; i < list->count; i++)
        bytes += schema->names[list->at[i]].len;
    return bytes;
}

bool name_columns(const struct job *job, const struct schema *const schemas[SIDES],
                  struct output_columns *out, struct error *err)
{
    enum { AFFIX_MAX = 24 };
    unsigned roles = out->roles;
    out->roles = job->notation == NOTATION_NONE ? roles & ~LINEAGE_ROLES : roles;
    size_t sides = roles & ROLE(FACT_OF_S) ? SIDES : 1;
    size_t count = COLUMN_ROLES + out->summed.count;
    size_t bytes = name_bytes(schemas[SIDE_R], &out->summed);
    for (size_t side = 0; side < sides; side++) {
        count += out->packings[side].facts.count;
        bytes += name_bytes(schemas[side], &out->packings[side].facts);
    }
    out->columns = calloc(count, sizeof *out->columns);
    /* A fact may take two names, and a third is being looked up. */
    struct namer namer = {calloc(3 * count, sizeof *namer.taken), 3 * count, out};
    bool made =
        out->columns && namer.taken && buffer_reserve(&out->names, 3 * (bytes + count * AFFIX_MAX));
    if (made)
        add_all_columns(&namer, roles | ALWAYS_TAKEN, schemas, sides);
    free(namer.taken);
    return made || fail_memory(err);
}
