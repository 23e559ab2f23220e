#include "input/stem.h"

#include <stdlib.h>

/* Drops a suffix of letters such as .csv, but not the .2020 or .v2 that tells two files apart. */
static struct text without_suffix(struct text name)
{
    size_t len = name.len;
    while (len > 0 && ascii_is_letter(name.ptr[len - 1]))
        len--;
    return len > 1 && name.ptr[len - 1] == '.' ? (struct text){name.ptr, len - 1} : name;
}

static bool names_a_format(struct text suffix)
{
    static const char *const formats[] = {"",     ".csv", ".tsv", ".tab",
                                          ".txt", ".dat", ".psv", ".bed"};
    for (size_t i = 0; i < COUNT_OF(formats); i++)
        if (text_equal_any_case(suffix, text_of(formats[i])))
            return true;
    return false;
}

static struct text last_name(struct text path)
{
    while (path.len > 1 && path.ptr[path.len - 1] == '/')
        path.len--;
    const char *slash = memrchr(path.ptr, '/', path.len);
    return slash ? text_between(slash + 1, path.ptr + path.len) : path;
}

static struct text stem_of(struct text name, bool *odd_suffix)
{
    struct text stem = without_suffix(name);
    if (text_equal_any_case(text_between(name.ptr + stem.len, name.ptr + name.len), TEXT(".gz"))) {
        name = stem;
        stem = without_suffix(name);
    }
    *odd_suffix = !names_a_format((struct text){name.ptr + stem.len, name.len - stem.len});
    return stem;
}

bool stem_find(const char *path, bool is_folder, struct buffer *out, bool *odd_suffix,
               struct error *err)
{
    struct text name = last_name(text_of(path));
    char *real = NULL;
    if (text_equal(name, TEXT(".")) || text_equal(name, TEXT(".."))) {
        real = realpath(path, NULL);
        if (!real)
            return fail_errno(err, "%s: cannot find the folder's name", show(text_of(path)).text);
        name = last_name(text_of(real));
    }
    struct text stem = stem_of(name, odd_suffix);
    buffer_append(out, is_folder && *odd_suffix ? name : stem);
    buffer_append_char(out, '\0');
    *odd_suffix &= !is_folder;
    free(real);
    return !out->failed || fail_memory(err);
}
