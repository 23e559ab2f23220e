#include "base/shrink.h"

#include <stdlib.h>

#define UNCAPPED(name, least) .name = SIZE_MAX,
struct size_caps size_caps = {SHRINKABLE_SIZES(UNCAPPED)};

#define DESCRIBED(name, least) {#name "=", least, &size_caps.name},
static const struct {
    const char *prefix;
    size_t least;
    size_t *cap;
} sizes[] = {SHRINKABLE_SIZES(DESCRIBED)};

static bool shrink_one(struct text setting)
{
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        size_t at = strlen(sizes[i].prefix);
        if (strncmp(setting.ptr, sizes[i].prefix, at) != 0 || !ascii_is_digit(setting.ptr[at]))
            continue;
        char *end = NULL;
        *sizes[i].cap = strtoul(setting.ptr + at, &end, 10);
        return end == setting.ptr + setting.len && *sizes[i].cap >= sizes[i].least;
    }
    return false;
}

bool shrink_sizes(const char *settings, struct error *err)
{
    for (const char *at = settings; at && *at; at += *at == ',') {
        struct text setting = {at, strcspn(at, ",")};
        if (!shrink_one(setting))
            return fail_usage(err,
                              "TPJOIN_SHRINK: '%s' sets no size to a value that it can have; the "
                              "variable is for the tests, so unset it",
                              show(setting).text);
        at += setting.len;
    }
    return true;
}
