#include "theta/row_fault.h"

bool fail_row(const struct theta *theta, const struct evaluation *eval, struct error *err)
{
    const struct workspace *space = eval->space;
    if (eval->fault == FAULT_SYSTEM)
        return workspace_fail(space, err);
    const struct expr *column = expr_first_column(eval->culprit);
    struct shown name = show(theta->schemas[space->side]->names[column->index]);
    struct shown cell = show(space->cells[column->index]);
    if (eval->fault == FAULT_NO_NUMBER)
        return fail(err,
                    "'%s' in column '%s' is no number, but %s uses it as one; if it means no "
                    "value, name it with --null, or else %s",
                    cell.text, name.text, theta->option,
                    theta->carries_numbers ? "set such rows aside with --rejects"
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
