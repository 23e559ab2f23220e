/* Reads a zone's file (the TZif format) into one table that reaches to the end of the calendar.
 *
 * libc cannot do this job: mktime knows only the one zone in the process's TZ, where each input may
 * have its own, takes a lock on every call, reads an unknown name as UTC, and lets its earlier
 * calls decide what a repeated time means. */
#include "time/zone.h"

#include "base/io.h"
#include "time/fields.h"
#include "time/zone_rule.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { HEADER_SIZE = 44, TYPE_SIZE = 6, FILE_SIZE_MAX = 1 << 20 };

/* Ends the last span at `start`, and begins one that lasts for ever. */
static bool add_span(struct zone *zone, int64_t start, int32_t offset, struct error *err)
{
    if (!ARRAY_RESERVE(zone->spans, zone->capacity, zone->count + 1))
        return fail_memory(err);
    if (zone->count > 0) {
        struct zone_span *last = &zone->spans[zone->count - 1];
        last->local_end = start + last->offset;
        if (zone->count > 1 && last->local_end < last[-1].local_end)
            last->local_end = last[-1].local_end;
    }
    zone->spans[zone->count++] = (struct zone_span){start, INT64_MAX, offset};
    return true;
}

static uint64_t big_endian(const char *bytes, size_t size)
{
    uint64_t n = 0;
    for (size_t i = 0; i < size; i++)
        n = n << 8 | (unsigned char)bytes[i];
    return n;
}

/* A file holds its table twice, with times of 4 bytes and of 8, and then the rule. */
struct tzif_table {
    uint64_t changes, types, leap_seconds;
    const char *times, *type_of_change, *type_records;
};

static bool take_table(struct text *file, size_t time_size, struct tzif_table *table)
{
    enum { UT_FLAGS, STANDARD_FLAGS, LEAPS, CHANGES, TYPES, NAME_BYTES, COUNTS };
    if (file->len < HEADER_SIZE || memcmp(file->ptr, "TZif", 4) != 0)
        return false;
    uint64_t counts[COUNTS];
    for (size_t i = 0; i < COUNTS; i++)
        counts[i] = big_endian(file->ptr + HEADER_SIZE - 4 * (COUNTS - i), 4);
    uint64_t size = HEADER_SIZE + counts[CHANGES] * (time_size + 1) + counts[TYPES] * TYPE_SIZE +
                    counts[NAME_BYTES] + counts[LEAPS] * (time_size + 4) + counts[STANDARD_FLAGS] +
                    counts[UT_FLAGS];
    if (size > file->len)
        return false;
    *table = (struct tzif_table){.changes = counts[CHANGES],
                                 .types = counts[TYPES],
                                 .leap_seconds = counts[LEAPS],
                                 .times = file->ptr + HEADER_SIZE};
    table->type_of_change = table->times + table->changes * time_size;
    table->type_records = table->type_of_change + table->changes;
    drop_bytes(file, size);
    return true;
}

static bool damaged(struct error *err)
{
    return fail(err, "it is no zone file, or a damaged one");
}

static bool add_type(struct zone *zone, const struct tzif_table *table, int64_t start, size_t type,
                     struct error *err)
{
    if (type >= table->types)
        return damaged(err);
    int32_t offset = (int32_t)big_endian(table->type_records + type * TYPE_SIZE, 4);
    return add_span(zone, start, offset, err);
}

static bool add_table(struct zone *zone, const struct tzif_table *table, struct error *err)
{
    if (!add_type(zone, table, INT64_MIN, 0, err))
        return false;
    for (size_t i = 0; i < table->changes; i++) {
        int64_t start = (int64_t)big_endian(table->times + 8 * i, 8);
        if (start < zone->spans[i].start || start < INT64_MIN / 2 || start > INT64_MAX / 2)
            return damaged(err);
        if (!add_type(zone, table, start, (unsigned char)table->type_of_change[i], err))
            return false;
    }
    return true;
}

static bool add_rule(struct zone *zone, const struct zone_rule *rule, struct error *err)
{
    int64_t last = zone->spans[zone->count - 1].start;
    unsigned year = calendar_holds(last) ? date_from_days(day_of(last)).year : 0;
    for (; rule->changes && year <= LAST_YEAR; year++) {
        const struct yearly_change *changes[] = {&rule->summer, &rule->winter};
        int64_t at[] = {yearly_change_at(changes[0], year), yearly_change_at(changes[1], year)};
        size_t southern = at[1] < at[0];
        for (size_t i = 0; i < 2; i++) {
            size_t next = i ^ southern;
            if (at[next] >= zone->spans[zone->count - 1].start &&
                !add_span(zone, at[next], changes[next]->offset, err))
                return false;
        }
    }
    return true;
}

bool zone_parse(struct zone *zone, struct text file, struct error *err)
{
    struct tzif_table table;
    struct zone_rule rule;
    if (!take_table(&file, 4, &table) || !take_table(&file, 8, &table) || !char_take(&file, '\n'))
        return damaged(err);
    const char *end = memchr(file.ptr, '\n', file.len);
    if (!end || !zone_rule_parse(text_between(file.ptr, end), &rule))
        return damaged(err);
    if (table.leap_seconds > 0)
        return fail(err, "it counts leap seconds");
    return add_table(zone, &table, err) && add_rule(zone, &rule, err);
}

static bool unknown(const char *name, const char *folder, struct error *err)
{
    return fail_usage(err,
                      "unknown time zone '%s'; give UTC, an offset such as +01:00, or a name "
                      "such as Europe/Zurich from %s (the package tzdata)",
                      show(text_of(name)).text, show(text_of(folder)).text);
}

static bool read_all(int fd, const char *path, struct buffer *bytes, struct error *err)
{
    enum { STEP = 4096 };
    for (size_t got = 1; got > 0 && bytes->len < FILE_SIZE_MAX; bytes->len += got) {
        char *to = buffer_reserve(bytes, STEP);
        if (!to)
            return fail_memory(err);
        if (!io_read(fd, to, STEP, &got))
            return errno == EISDIR ? fail(err, "it is a folder")
                                   : fail_errno(err, "cannot read %s", show(text_of(path)).text);
    }
    return true;
}

static bool load_file(struct zone *zone, const char *name, struct error *err)
{
    const char *folder = getenv("TZDIR");
    if (!folder || !*folder)
        folder = "/usr/share/zoneinfo";
    char path[PATH_MAX];
    int len = snprintf(path, sizeof path, "%s/%s", folder, name);
    if (len < 0 || len >= PATH_MAX || !ascii_is_letter(*name) || strstr(name, ".."))
        return unknown(name, folder, err);
    int fd = open(path, O_RDONLY | O_CLOEXEC);
    if (fd < 0 && (errno == ENOENT || errno == ENOTDIR || errno == ENAMETOOLONG))
        return unknown(name, folder, err);
    if (fd < 0)
        return fail_errno(err, "cannot open %s", show(text_of(path)).text);
    struct buffer bytes = {0};
    bool ok = read_all(fd, path, &bytes, err) && zone_parse(zone, buffer_text(&bytes), err);
    buffer_free(&bytes);
    if (close(fd) != 0 && ok)
        return fail_errno(err, "cannot close %s", show(text_of(path)).text);
    if (!ok && err->kind == ERROR_INPUT)
        return fail_usage(err, "cannot use %s, as %s; give a name such as Europe/Zurich",
                          show(text_of(path)).text, err->message);
    return ok;
}

bool zone_load(struct zone *zone, const char *option, const char *name, struct error *err)
{
    /* UTC+1 is not taken as an offset: it lies east for most people, but west in the TZ variable.
     */
    struct text rest = text_of(name);
    bool two_meanings = ascii_is_letter(*name) && strpbrk(name, "+-");
    int32_t offset = 0;
    if (!two_meanings && take_offset(&rest, &offset) && rest.len == 0)
        return add_span(zone, INT64_MIN, offset, err);
    if (load_file(zone, name, err))
        return true;
    if (err->kind == ERROR_USAGE)
        error_prefix(err, "%s: ", option);
    return false;
}

void zone_free(struct zone *zone)
{
    free(zone->spans);
    *zone = (struct zone){0};
}

decimal zone_to_utc(const struct zone *zone, decimal local)
{
    int64_t seconds = decimal_floor(local);
    const struct zone_span *span = zone->spans;
    for (size_t count = zone->count; count > 1; count -= count / 2)
        span += span[count / 2 - 1].local_end <= seconds ? count / 2 : 0;
    if (seconds - span->offset < span->start)
        return decimal_make(span->start, 0);
    return decimal_make(seconds - span->offset, decimal_fraction(local));
}

const struct zone_span *zone_span_at(const struct zone *zone, int64_t seconds)
{
    const struct zone_span *span = zone->spans;
    for (size_t count = zone->count; count > 1; count -= count / 2)
        span += span[count / 2].start <= seconds ? count / 2 : 0;
    return span;
}

static char *put_two_digits(char *out, char before, int number)
{
    *out++ = before;
    *out++ = (char)('0' + number / 10 % 10);
    *out++ = (char)('0' + number % 10);
    return out;
}

char *put_local_time(char *out, decimal time, const struct zone *zone)
{
    int64_t seconds = decimal_floor(time);
    int32_t offset = zone_span_at(zone, seconds)->offset;
    if (!calendar_holds(seconds) || seconds + offset < CALENDAR_START + DAY ||
        seconds + offset >= CALENDAR_END - 2 * (int64_t)DAY)
        return put_time(out, time, TIME_ZONED);
    out = put_time(out, decimal_make(seconds + offset, decimal_fraction(time)), TIME_STAMP);
    int size = abs(offset);
    out = put_two_digits(out, offset < 0 ? '-' : '+', size / HOUR);
    out = put_two_digits(out, ':', size / MINUTE % 60);
    return size % MINUTE ? put_two_digits(out, ':', size % MINUTE) : out;
}
