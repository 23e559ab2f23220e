#include "shape/fact_list.h"

#include "base/buffer.h"

#include <stdlib.h>

size_t *fact_list_find(const struct schema *schema, const char *list, const char *option,
                       size_t *count, struct error *err)
{
    struct error ignored;
    size_t *columns = allocate((strlen(list) + 1) * sizeof *columns, err);
    *count = columns && *list && schema_find_fact(schema, text_of(list), option, columns, &ignored);
    if (!columns || *count == 1)
        return columns;
    for (const char *end = list; *end; list = end + 1) {
        end = strchrnul(list, ',');
        struct text name = text_between(list, end);
        size_t *column = &columns[(*count)++];
        if (!schema_find_fact(schema, name, option, column, &ignored) &&
            !schema_find_fact(schema, trim_blanks(name), option, column, err)) {
            free(columns);
            return NULL;
        }
    }
    return columns;
}
