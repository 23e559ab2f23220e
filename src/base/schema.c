/* Finding the column that a user means, and saying what went wrong if there is none. */
#include "base/schema.h"

#include "base/utf8.h"

enum { LONGEST_COMPARED = 64 };

/* Finds the first two columns that bear a name, and returns how many of the two there are. */
static size_t find_named(const struct schema *schema, struct text wanted,
                         bool (*same)(struct text, struct text), size_t found[2])
{
    size_t count = 0;
    for (size_t column = 0; column < schema->width && count < 2; column++)
        if (same(schema->names[column], wanted))
            found[count++] = column;
    return count;
}

/* Reads digits alone. Numbers past any width are not told apart. */
static bool read_number(struct text text, size_t *number)
{
    *number = 0;
    for (size_t i = 0; i < text.len; i++) {
        if (!ascii_is_digit(text.ptr[i]))
            return false;
        if (*number < SIZE_MAX / 100)
            *number = *number * 10 + (size_t)(text.ptr[i] - '0');
    }
    return text.len > 0;
}

/* Levenshtein's distance between the beginnings of two names, in any letter case. */
static size_t edit_distance(struct text a, struct text b)
{
    size_t row[LONGEST_COMPARED + 1];
    a.len = smaller(a.len, LONGEST_COMPARED);
    b.len = smaller(b.len, LONGEST_COMPARED);
    for (size_t j = 0; j <= LONGEST_COMPARED; j++)
        row[j] = j;
    for (size_t i = 0; i < a.len; i++) {
        size_t diagonal = row[0]++;
        for (size_t j = 0; j < b.len; j++) {
            size_t replaced = diagonal + (ascii_lower(a.ptr[i]) != ascii_lower(b.ptr[j]));
            diagonal = row[j + 1];
            row[j + 1] = smaller(replaced, smaller(row[j], row[j + 1]) + 1);
        }
    }
    return row[b.len];
}

/* The best score is the fewest edits for each character, so that a short name such as `p` is not
 * near to everything. */
static size_t nearest_column(const struct schema *schema, struct text wanted)
{
    size_t nearest = NO_COLUMN;
    double best = 2;
    for (size_t column = 0; column < schema->width; column++) {
        struct text name = schema->names[column];
        if (name.len == 0)
            continue;
        size_t longer = smaller(larger(name.len, wanted.len), LONGEST_COMPARED);
        double score = (double)edit_distance(wanted, name) / (double)longer;
        if (score < best) {
            best = score;
            nearest = column;
        }
    }
    return nearest;
}

struct listed schema_list(const struct schema *schema)
{
    struct listed listed;
    char *out = listed.text;
    const char *limit =
        listed.text + sizeof listed.text - sizeof(struct shown) - sizeof ", '', ...";
    size_t column = 0;
    *out = '\0';
    for (; column < schema->width && out < limit; column++) {
        out = stpcpy(out, column ? ", '" : "'");
        out = stpcpy(out, show(schema->names[column]).text);
        out = stpcpy(out, "'");
    }
    if (column < schema->width)
        memcpy(out, ", ...", sizeof ", ...");
    return listed;
}

static bool fail_ambiguous(const struct schema *schema, const size_t found[2], const char *option,
                           struct error *err)
{
    struct text first = schema->names[found[0]];
    struct text second = schema->names[found[1]];
    return fail_usage(err, "%s: %s has both '%s' (column %zu) and '%s' (column %zu); use %s",
                      option, schema->label, show(first).text, found[0] + 1, show(second).text,
                      found[1] + 1,
                      text_equal(first, second) ? "the column's number"
                                                : "the exact name or the column's number");
}

static bool fail_unknown(const struct schema *schema, struct text wanted, const char *option,
                         struct error *err)
{
    size_t nearest = nearest_column(schema, wanted);
    if (nearest == NO_COLUMN)
        return fail_usage(err, "%s: %s has no column '%s'; use a number from 1 to %zu", option,
                          schema->label, show(wanted).text, schema->width);
    return fail_usage(err, "%s: %s has no column '%s'; the nearest is '%s' (its columns are %s)",
                      option, schema->label, show(wanted).text, show(schema->names[nearest]).text,
                      schema_list(schema).text);
}

bool schema_find(const struct schema *schema, struct text wanted, const char *option,
                 size_t *column, struct error *err)
{
    size_t found[2];
    size_t count = find_named(schema, wanted, text_equal, found);
    if (count == 0)
        count = find_named(schema, wanted, utf8_equal_any_case, found);
    if (count == 2)
        return fail_ambiguous(schema, found, option, err);
    if (count == 1) {
        *column = found[0];
        return true;
    }
    size_t number = 0;
    if (!read_number(wanted, &number))
        return fail_unknown(schema, wanted, option, err);
    if (number < 1 || number > schema->width)
        return fail_usage(err, "%s: %s has no column %s; use a name or a number from 1 to %zu",
                          option, schema->label, show(wanted).text, schema->width);
    *column = number - 1;
    return true;
}

static bool is_fact(const struct schema *schema, size_t column)
{
    for (size_t i = 0; i < schema->fact_count; i++)
        if (schema->facts[i] == column)
            return true;
    return false;
}

bool schema_find_fact(const struct schema *schema, struct text wanted, const char *option,
                      size_t *column, struct error *err)
{
    if (!schema_find(schema, wanted, option, column, err))
        return false;
    if (is_fact(schema, *column))
        return true;
    return fail_usage(err,
                      "%s: column '%s' of %s is no fact: it holds the rows' interval, probability "
                      "or lineage; choose another column (--explain shows each one's role)",
                      option, show(schema->names[*column]).text, schema->label);
}
