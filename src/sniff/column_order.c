#include "sniff/column_order.h"

#include "sniff/columns.h"

#include <stdlib.h>

struct pairing {
    const struct text *wanted, *names;
    size_t wanted_count, count;
    size_t *order; /* for each wanted name, NO_COLUMN until it is found */
    bool *taken;   /* for each of the others */
};

static int compare_names(const void *a, const void *b)
{
    const struct text *first = *(const struct text *const *)a;
    const struct text *second = *(const struct text *const *)b;
    int order = text_compare(*first, *second);
    return order ? order : (first > second) - (first < second);
}

/* Pointers to the names, by name and then by column. */
static const struct text **sort_names(const struct text *names, size_t count, struct error *err)
{
    const struct text **sorted = allocate(count * sizeof(const struct text *), err);
    for (size_t i = 0; sorted && i < count; i++)
        sorted[i] = &names[i];
    if (sorted)
        qsort(sorted, count, sizeof(const struct text *), compare_names);
    return sorted;
}

static void pair(const struct pairing *pairing, size_t wanted, size_t column)
{
    pairing->order[wanted] = column;
    pairing->taken[column] = true;
}

static bool pair_equal_names(const struct pairing *pairing, struct error *err)
{
    const struct text **wanted = sort_names(pairing->wanted, pairing->wanted_count, err);
    const struct text **own = wanted ? sort_names(pairing->names, pairing->count, err) : NULL;
    bool sorted = own != NULL;
    for (size_t i = 0, j = 0; sorted && i < pairing->wanted_count && j < pairing->count;) {
        int order = text_compare(*wanted[i], *own[j]);
        if (order == 0)
            pair(pairing, (size_t)(wanted[i] - pairing->wanted), (size_t)(own[j] - pairing->names));
        i += order <= 0;
        j += order >= 0;
    }
    free(wanted);
    free(own);
    return sorted;
}

static void pair_alike_names(const struct pairing *pairing)
{
    for (size_t column = 0; column < pairing->wanted_count; column++)
        for (size_t i = 0; i < pairing->count && pairing->order[column] == NO_COLUMN; i++)
            if (!pairing->taken[i] &&
                alike_but_for_hash(pairing->wanted[column], pairing->names[i]))
                pair(pairing, column, i);
}

static bool check_pairs(const struct pairing *pairing, const struct input_layout *own,
                        const struct input_layout *lead, struct error *err)
{
    const char *other = label_of_line(&lead->schema, lead->first_line);
    bool adds = false; /* then a column without a name is not what it lacks */
    for (size_t column = 0; column < pairing->count; column++)
        adds |= !pairing->taken[column];
    for (size_t column = 0; column < pairing->wanted_count; column++)
        if (pairing->order[column] == NO_COLUMN && (pairing->wanted[column].len > 0 || !adds))
            return fail(err,
                        PLACE ": the header lacks the column '%s' of %s, and has %s; give all "
                              "files of the folder the same columns, or move this one out",
                        PLACE_ARGS(&own->schema, own->first_line),
                        show(pairing->wanted[column]).text, other, schema_list(&own->schema).text);
    for (size_t column = 0; column < pairing->count; column++)
        if (!pairing->taken[column])
            return fail(err,
                        PLACE ": the header adds the column '%s' to those of %s; give all files of "
                              "the folder the same columns, or move this one out",
                        PLACE_ARGS(&own->schema, own->first_line),
                        show(pairing->names[column]).text, other);
    return true;
}

static bool is_same_order(const size_t *order, size_t count)
{
    for (size_t column = 0; column < count; column++)
        if (order[column] != column)
            return false;
    return true;
}

/* A column without a name, such as pandas writes first, may stand last in one of the files. */
static size_t named_width(const struct input_layout *layout, const struct input_layout *other)
{
    size_t others = cells_reach(other->names, other->header_width);
    return larger(cells_reach(layout->names, layout->header_width),
                  smaller(others, layout->header_width));
}

bool column_order_find(struct file_form *form, const struct input_layout *own,
                       const struct input_layout *lead, struct error *err)
{
    size_t width = named_width(lead, own);
    size_t own_width = named_width(own, lead);
    struct pairing pairing = {lead->names,
                              own->names,
                              width,
                              own_width,
                              allocate(width * sizeof(size_t), err),
                              allocate(own_width, err)};
    bool found = pairing.order && pairing.taken;
    for (size_t column = 0; found && column < width; column++)
        pairing.order[column] = NO_COLUMN;
    found = found && pair_equal_names(&pairing, err);
    if (found)
        pair_alike_names(&pairing);
    found = found && check_pairs(&pairing, own, lead, err);
    free(pairing.taken);
    form->named_width = width;
    form->header_width = own->header_width;
    form->lead_width = lead->header_width;
    if (!found || is_same_order(pairing.order, width)) {
        free(pairing.order);
        return found;
    }
    form->order = pairing.order;
    form->spare = allocate(width * sizeof *form->spare, err);
    return form->spare != NULL;
}
