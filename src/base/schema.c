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

/* The edits that turn the beginning of one name into that of another, in any letter case. To swap
 * two neighbours is one. */
static size_t edit_distance(struct text a, struct text b)
{
    size_t rows[3][LONGEST_COMPARED + 1] = {0};
    a.len = smaller(a.len, LONGEST_COMPARED);
    b.len = smaller(b.len, LONGEST_COMPARED);
    for (size_t j = 0; j <= LONGEST_COMPARED; j++)
        rows[0][j] = j;
    for (size_t i = 1; i <= a.len; i++) {
        size_t *row = rows[i % 3];
        const size_t *above = rows[(i + 2) % 3];
        char letter = ascii_lower(a.ptr[i - 1]);
        row[0] = i;
        for (size_t j = 1; j <= b.len; j++) {
            char other = ascii_lower(b.ptr[j - 1]);
            row[j] = smaller(above[j - 1] + (letter != other), smaller(row[j - 1], above[j]) + 1);
            if (i > 1 && j > 1 && letter == ascii_lower(b.ptr[j - 2]) &&
                other == ascii_lower(a.ptr[i - 2]))
                row[j] = smaller(row[j], rows[(i + 1) % 3][j - 2] + 1);
        }
    }
    return rows[a.len % 3][b.len];
}

/* The edits for each character, or 1 for names that are nothing alike: half of the longer would
 * have to change, and the shorter is no word of three letters or more within it. */
static double unlikeness(struct text a, struct text b)
{
    enum { SHORTEST_WORD = 3 };
    size_t longer = smaller(larger(a.len, b.len), LONGEST_COMPARED);
    struct text word = a.len < b.len ? a : b;
    struct text whole = a.len < b.len ? b : a;
    size_t edits = edit_distance(a, b);
    bool alike = 2 * edits < longer;
    for (size_t at = 0; !alike && word.len >= SHORTEST_WORD && at + word.len <= longer; at++)
        alike = text_equal_any_case((struct text){whole.ptr + at, word.len}, word);
    return alike ? (double)edits / (double)longer : 1;
}

static size_t nearest_column(const struct schema *schema, struct text wanted)
{
    size_t nearest = NO_COLUMN;
    double best = 1;
    for (size_t column = 0; column < schema->width; column++) {
        double score = unlikeness(wanted, schema->names[column]);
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
        return fail_usage(err, "%s: %s has no column '%s'; its columns are %s", option,
                          schema->label, show(wanted).text, schema_list(schema).text);
    return fail_usage(err, "%s: %s has no column '%s'; the nearest is '%s' (its columns are %s)",
                      option, schema->label, show(wanted).text, show(schema->names[nearest]).text,
                      schema_list(schema).text);
}

static struct text without_hash(struct text name)
{
    while (drop_prefix(&name, TEXT("#")))
        while (drop_prefix(&name, TEXT(" ")))
            continue;
    return name;
}

bool alike_but_for_hash(struct text a, struct text b)
{
    return without_hash(a).len > 0 && utf8_equal_any_case(without_hash(a), without_hash(b));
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
    if (!read_number(wanted, &number)) {
        if (schema->width == 0 || !alike_but_for_hash(schema->names[0], wanted))
            return fail_unknown(schema, wanted, option, err);
        number = 1;
    }
    if (number < 1 || number > schema->width)
        return fail_usage(err, "%s: %s has no column %s; use a name or a number from 1 to %zu",
                          option, schema->label, show(wanted).text, schema->width);
    *column = number - 1;
    return true;
}

bool schema_is_fact(const struct schema *schema, size_t column)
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
    if (schema_is_fact(schema, *column))
        return true;
    return fail_usage(err,
                      "%s: column '%s' of %s is no fact: it holds the rows' interval, probability "
                      "or lineage; choose another column (--explain shows each one's role)",
                      option, show(schema->names[*column]).text, schema->label);
}
