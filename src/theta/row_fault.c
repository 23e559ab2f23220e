#include "theta/row_fault.h"

#include "time/timescale.h"

static bool fail_time(const struct theta *theta, const struct evaluation *eval, struct error *err)
{
    struct shown culprit = show(eval->culprit->span.text);
    if (eval->fault == FAULT_PART_OF_MONTH)
        return fail(err,
                    "'%s' in %s moves a time by a fraction of a month; give the length in days",
                    culprit.text, theta->option);
    return fail(err,
                "the arithmetic in '%s' goes out of range (64 bits, or the calendar); use smaller "
                "lengths in %s",
                culprit.text, theta->option);
}

bool fail_row(const struct theta *theta, const struct evaluation *eval, struct error *err)
{
    const struct workspace *space = eval->space;
    if (eval->fault == FAULT_SYSTEM)
        return workspace_fail(space, err);
    if (eval->culprit->uses &&
        (eval->fault == FAULT_OVERFLOW || eval->fault == FAULT_PART_OF_MONTH))
        return fail_time(theta, eval, err);
    const struct expr *column = expr_first_column(eval->culprit);
    struct shown name = show(theta->schemas[space->side]->names[column->index]);
    struct shown cell = show(space->row.cells[column->index]);
    if (eval->fault == FAULT_NO_TIME)
        return fail(
            err,
            "'%s' in column '%s' is no time that %s can compare with the input's %s; write "
            "it as in ISO 8601, with an offset only if they have a zone (see --tz), or name "
            "it with --null",
            cell.text, name.text, theta->option, time_kinds_name(eval->culprit->scale->kinds));
    if (eval->fault == FAULT_NO_NUMBER && eval->culprit->uses)
        return fail(
            err,
            "'%s' in column '%s' is no number, but %s uses it as a length; if the column "
            "holds times, put time() around it, and if this means no value, name it with --null",
            cell.text, name.text, theta->option);
    if (eval->fault == FAULT_NO_NUMBER)
        return fail(err,
                    "'%s' in column '%s' is no number, but %s uses it as one; if it means no "
                    "value, name it with --null, or else %s",
                    cell.text, name.text, theta->option,
                    theta->carries_numbers ? "correct the cell"
                                           : "compare the column with text in quotes");
    if (eval->fault == FAULT_COMMA)
        return fail(err,
                    "'%s' in column '%s' is no number, but %s uses it as one; if that is a "
                    "decimal comma, give " COMMA_OPTIONS ", and else save it without thousands "
                    "separators",
                    cell.text, name.text, theta->option, "rs"[space->side]);
    if (eval->fault == FAULT_HUGE_NUMBER)
        return fail(err,
                    "the number '%s' in column '%s' is out of range (64 bits); %s, or name the "
                    "value with --null",
                    cell.text, name.text,
                    theta->carries_numbers ? "scale the column down for --sum"
                                           : "compare the column as text()");
    return fail(err,
                "with '%s' in column '%s', the arithmetic in '%s' goes out of range (64 bits); "
                "scale the numbers down in %s",
                cell.text, name.text, show(eval->culprit->span.text).text, theta->option);
}
