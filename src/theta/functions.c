#include "theta/functions.h"

#include "theta/caret.h"
#include "theta/strings.h"

bool number_abs(const decimal *args, decimal *result)
{
    *result = args[0];
    return args[0] >= decimal_make(0, 0) || decimal_subtract(decimal_make(0, 0), args[0], result);
}

static struct text lower(struct text text, struct buffer *out)
{
    return string_set_case(text, CASE_LOWER, out) ? buffer_text(out) : TEXT_NULL;
}

static struct text upper(struct text text, struct buffer *out)
{
    return string_set_case(text, CASE_UPPER, out) ? buffer_text(out) : TEXT_NULL;
}

static struct text trim(struct text text, struct buffer *out)
{
    (void)out;
    return string_trim(text);
}

static const struct function functions[] = {
    {"abs", EXPR_CALL, TYPE_NUMBER, .of_numbers = number_abs},
    {"lower", EXPR_CALL, TYPE_TEXT, .of_text = lower},
    {"upper", EXPR_CALL, TYPE_TEXT, .of_text = upper},
    {"trim", EXPR_CALL, TYPE_TEXT, .of_text = trim, .empties = true},
    {"num", EXPR_NUM, .type = TYPE_NUMBER},
    {"text", EXPR_TEXT, .type = TYPE_TEXT},
};

const struct function *function_find(const struct expr *name, struct error *err)
{
    for (size_t i = 0; i < COUNT_OF(functions); i++)
        if (text_equal_any_case(name->name, text_of(functions[i].name)))
            return &functions[i];
    error_set(err, ERROR_USAGE, "--on: no such function; there are %s", functions[0].name);
    for (size_t i = 1; i < COUNT_OF(functions); i++)
        error_set(err, ERROR_USAGE, "%s%s%s", err->message,
                  i + 1 < COUNT_OF(functions) ? ", " : " and ", functions[i].name);
    caret_append(err, &name->location);
    return NULL;
}
