#include "base/error.h"

#include "base/utf8.h"

#include <errno.h>
#include <stdio.h>

void format_message(char *to, size_t size, const char *format, va_list args)
{
    if (vsnprintf(to, size, format, args) < 0)
        to[0] = '\0';
}

void error_set(struct error *err, enum error_kind kind, const char *format, ...)
{
    struct error made = {.kind = kind}; /* the arguments may point into err */
    va_list args;
    va_start(args, format);
    format_message(made.message, sizeof made.message, format, args);
    va_end(args);
    *err = made;
}

static const char *way_out(int code)
{
    switch (code) {
    case ENOSPC:
    case EDQUOT:
        return "; free some space or choose another place";
    case EMFILE:
        return "; raise the limit on open files (ulimit -n)";
    case EFBIG:
        return "; raise the limit on file size (ulimit -f)";
    default:
        return "";
    }
}

void error_set_errno(struct error *err, const char *format, ...)
{
    int code = errno;
    char reason[128];
    struct error made = {.kind = ERROR_SYSTEM};
    va_list args;
    va_start(args, format);
    format_message(made.message, sizeof made.message, format, args);
    va_end(args);
    error_set(err, made.kind, "%s: %s%s", made.message, strerror_r(code, reason, sizeof reason),
              way_out(code));
}

static void ignore_warning(void *context, const char *message)
{
    (void)context;
    (void)message;
}

const struct warnings SILENCE = {ignore_warning, NULL};

void warn(const struct warnings *warnings, const char *format, ...)
{
    struct error made = {.kind = ERROR_NONE};
    va_list args;
    va_start(args, format);
    format_message(made.message, sizeof made.message, format, args);
    va_end(args);
    warnings->print(warnings->context, made.message);
}

struct shown show(struct text value)
{
    struct shown shown;
    char *out = shown.text;
    const char *limit = shown.text + sizeof shown.text - sizeof "\\x00...";
    while (value.len > 0 && out < limit) {
        uint32_t code = 0;
        size_t len = utf8_decode(value, &code);
        if (len == 0 || code < 0x20 || (code >= 0x7F && code < 0xA0)) {
            len = 1;
            out = put_escape(out, 'x', (unsigned char)*value.ptr);
        } else {
            out = mempcpy(out, value.ptr, len);
        }
        drop_bytes(&value, len);
    }
    if (value.len > 0)
        out = mempcpy(out, "...", 3);
    *out = '\0';
    return shown;
}
