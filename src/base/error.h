/* Errors and warnings as values. Only cli/ prints them.
 *
 * A function that can fail takes a struct error last and returns false or NULL after filling it.
 * A message reads "FILE:LINE: what is wrong; what to do", with no program name and no newline at
 * its end. Code that does not know the place leaves it out, and its caller adds it. */
#ifndef TPJOIN_BASE_ERROR_H
#define TPJOIN_BASE_ERROR_H

#include "base/text.h"

#include <stdarg.h>

#define PRINTF_LIKE(at) __attribute__((format(printf, (at), (at) + 1)))

enum error_kind {
    ERROR_NONE,
    ERROR_INPUT,  /* the data is at fault; if it is one row, --rejects may set it aside */
    ERROR_TABLE,  /* so it is, but nothing after that place can be read, or trusted */
    ERROR_SYSTEM, /* memory, I/O, a limit */
    ERROR_USAGE,  /* the command line is at fault: exit status 2 */
    ERROR_QUIET,  /* the reader of the output has gone: fail without a word */
};

struct error {
    enum error_kind kind;
    char message[2048];
};

/* A message that does not fit is cut, and one that cannot be formatted is empty. */
void format_message(char *to, size_t size, const char *format, va_list args)
    __attribute__((format(printf, 3, 0)));

/* Fills err. Callers use the macros below, which are false, as in `return fail(err, ...)`. */
void error_set(struct error *err, enum error_kind kind, const char *format, ...) PRINTF_LIKE(3);
/* Puts words in front of the message that err already holds. */
#define error_prefix(err, format, ...)                                                             \
    error_set(err, (err)->kind, format "%s", __VA_ARGS__, (err)->message)
/* Sets "WORDS: strerror(errno)", and the way out where errno suggests one. */
void error_set_errno(struct error *err, const char *format, ...) PRINTF_LIKE(2);

static inline bool failed(void)
{
    return false;
}

#define fail(err, ...) (error_set(err, ERROR_INPUT, __VA_ARGS__), failed())
#define fail_table(err, ...) (error_set(err, ERROR_TABLE, __VA_ARGS__), failed())
#define fail_usage(err, ...) (error_set(err, ERROR_USAGE, __VA_ARGS__), failed())
#define fail_system(err, ...) (error_set(err, ERROR_SYSTEM, __VA_ARGS__), failed())
#define fail_errno(err, ...) (error_set_errno(err, __VA_ARGS__), failed())
#define fail_memory(err)                                                                           \
    fail_system(err, "out of memory; lower -S or --parallel, or raise the memory limit")

/* Text made fit for a message: control characters and broken UTF-8 escaped, and long text cut.
 * Use it within one expression: fail(err, "'%s' is no time", show(cell).text). */
struct shown {
    char text[256];
};
struct shown show(struct text value);

/* Where warnings go. Call warn() from one thread at a time. */
struct warnings {
    void (*print)(void *context, const char *message);
    void *context;
};
extern const struct warnings SILENCE; /* they go nowhere */

void warn(const struct warnings *warnings, const char *format, ...) PRINTF_LIKE(2);

#endif
