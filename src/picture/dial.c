#include "picture/dial.h"

#include "base/visible.h"

void dial_append_time(const struct dial *dial, decimal time, struct buffer *out)
{
    char *to = buffer_reserve(out, TIME_TEXT_MAX);
    if (to)
        buffer_end_at(out, time == DECIMAL_INFINITY ? stpcpy(to, "infinity")
                           : dial->zone             ? put_local_time(to, time, dial->zone)
                                                    : put_time(to, time, dial->kind));
}

void dial_append_interval(const struct dial *dial, decimal ts, decimal te, struct buffer *out)
{
    buffer_append(out, ts == te ? TEXT("at ") : TEXT("["));
    dial_append_time(dial, ts, out);
    if (ts != te) {
        buffer_append(out, TEXT(", "));
        dial_append_time(dial, te, out);
        buffer_append_char(out, ')');
    }
}

void dial_append_note(const struct dial *dial, struct buffer *out)
{
    if (dial->kind == TIME_ZONED) {
        buffer_append(out, TEXT("Times are "));
        append_visible(out, text_of(!dial->zone       ? "UTC"
                                    : dial->zone_name ? dial->zone_name
                                                      : "local"));
        buffer_append_char(out, '.');
    } else if (dial->kind == TIME_NUMBER && dial->unit) {
        buffer_printf(out, "Times are in %ss.", dial->unit->word);
    }
}
