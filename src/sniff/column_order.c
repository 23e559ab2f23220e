#include "sniff/column_order.h"

#include "sniff/columns.h"

#include <stdlib.h>

struct pairing {
    const struct text *wanted, *names;
    size_t wanted_count, count;
    size_t *order; /* for each wanted name, NO_COLUMN until it is found */
    bool *taken;   /* for each of the others */
};

static void pair_names(const struct pairing *pairing, bool (*alike)(struct text a, struct text b))
{
    size_t first_free = 0;
    for (size_t column = 0; column < pairing->wanted_count; column++) {
        while (first_free < pairing->count && pairing->taken[first_free])
            first_free++;
        for (size_t i = first_free; i < pairing->count && pairing->order[column] == NO_COLUMN; i++)
            if (!pairing->taken[i] && alike(pairing->wanted[column], pairing->names[i])) {
                pairing->order[column] = i;
                pairing->taken[i] = true;
            }
    }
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
    if (found) {
        for (size_t column = 0; column < width; column++)
            pairing.order[column] = NO_COLUMN;
        pair_names(&pairing, text_equal);
        pair_names(&pairing, alike_but_for_hash);
        found = check_pairs(&pairing, own, lead, err);
    }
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
