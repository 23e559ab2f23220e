#include "shape/listed_columns.h"

#include "base/buffer.h"

#include <stdlib.h>

size_t *listed_columns_find(const struct schema *schema, const char *list, const char *option,
                            column_finder *find, size_t *count, struct error *err)
{
    struct error ignored;
    size_t *columns = allocate((strlen(list) + 1) * sizeof *columns, err);
    *count = columns && *list && find(schema, text_of(list), option, columns, &ignored);
    if (!columns || *count == 1)
        return columns;
    for (const char *end = list; *end; list = end + 1) {
        end = strchrnul(list, ',');
        struct text name = text_between(list, end);
        size_t *column = &columns[(*count)++];
        if (!find(schema, name, option, column, &ignored) &&
            !find(schema, trim_blanks(name), option, column, err)) {
            free(columns);
            return NULL;
        }
    }
    return columns;
}
