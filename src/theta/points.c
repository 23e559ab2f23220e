/* Keeps the doubt on the lowest line, so that the error is the same however threads share the rows.
 */
#include "theta/points.h"

#include "time/number.h"

#include <inttypes.h>

void points_note(struct points *points, struct text numeral, size_t column, uint64_t line)
{
    if (points->proven || !memchr(numeral.ptr, '.', numeral.len))
        return;
    if (!number_is_doubtful(numeral, '.')) {
        points->proven = true;
    } else if (comes_before(line, &points->doubt)) {
        points->doubt = (struct sighting){true, line, show(numeral)};
        points->column = column;
    }
}

void points_merge(struct points *into, const struct points *other)
{
    into->proven |= other->proven;
    into->comma |= other->comma;
    if (other->doubt.seen && comes_before(other->doubt.line, &into->doubt)) {
        into->doubt = other->doubt;
        into->column = other->column;
    }
}

bool points_check(const struct points *points, const struct schema *schema, struct error *err)
{
    if (points->proven || !points->doubt.seen || (schema->points_trusted && !points->comma))
        return true;
    return fail(err,
                "%s:%" PRIu64 ": --on cannot tell whether the point in '%s' in column '%s' parts "
                "thousands or decimals, as this input may have decimal commas; if decimals, give "
                "--time-format=decimal-point, and else save it without thousands separators",
                schema->label, points->doubt.line, points->doubt.value.text,
                show(schema->names[points->column]).text);
}
