#include "load/group_variable.h"

#include "base/digits.h"
#include "lineage/print.h"
#include "probability/lineage_reader.h"

enum { SCALED_DIGITS = 15 };

bool name_group(struct loader *loader, const struct text *cells)
{
    const struct shaping *shaping = input_shaping(loader->load->input);
    buffer_truncate(&loader->name, naming_stem(loader->load->naming).len);
    for (size_t i = 0; i < shaping->exclusive_width; i++) {
        buffer_append_char(&loader->name, ':');
        append_escaped(&loader->name, cells[shaping->exclusive_columns[i]]);
    }
    return !loader->name.failed || fail_memory(&loader->err);
}

/* The scaled p is what its text says, so that a later run reads the very same. The less of p and
 * 1 - p gets the digits. */
static bool scale(struct loader *loader, mass sum, struct row_chance *row)
{
    struct chance scaled = {row->chance.p / mass_value(sum),
                            mass_value(sum - mass_of(row->chance)) / mass_value(sum)};
    bool likely = scaled.p > scaled.q;
    char digits[CHANCE_TEXT_MAX + PADDING] = {0};
    struct row_chance less = {likely ? chance_not(scaled) : scaled, {digits, 0}, '.'};
    less.text = text_between(digits, put_chance(digits, less.chance, SCALED_DIGITS));
    buffer_clear(&loader->weight);
    print_row_weight(&less, likely, &loader->weight);
    *row = (struct row_chance){.text = buffer_text(&loader->weight), .mark = '.'};
    return (!loader->weight.failed && chance_parse(row->text, row->mark, &row->chance)) ||
           fail_memory(&loader->err);
}

bool find_alternative(struct loader *loader, struct row_parts *parts, struct row_chance chance)
{
    mass sum = parts->group_sum;
    if (mass_is_complete(sum) && mass_of(chance.chance) == sum)
        chance.chance = CHANCE_CERTAIN;
    if ((mass_overflows(sum) && !scale(loader, sum, &chance)) ||
        !name_group(loader, parts->input.cells))
        return false;
    size_t name_len = loader->name.len;
    char *tag = buffer_reserve(&loader->name, DECIMAL_TEXT_MAX);
    if (!tag)
        return fail_memory(&loader->err);
    return lineage_alternative(loader->lineage, (struct text){tag - name_len, name_len},
                               text_between(tag, put_unsigned(tag, parts->number)), &chance,
                               &parts->lineage, &loader->err);
}
