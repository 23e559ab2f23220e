/* What decimal_parse refuses is copied without its separators and tried again. Groups must be
 * regular, with one separator and three digits each, so that a date or a typing error is no number.
 */
#include "time/number.h"

#include "time/fields.h"

enum { GROUP = 3, LONGEST_NUMBER = 128 };

/* Takes any sign, and tells whether it is a minus. Nordic locales write U+2212. */
static bool take_sign(struct text *text)
{
    return take_word(text, "\xE2\x88\x92") || sign_take(text);
}

static bool can_lead_groups(struct text digits)
{
    return digits.len >= 1 && digits.len <= GROUP && *digits.ptr != '0';
}

/* The separator of thousands with which the text starts, or NULL. */
static const char *separator_at(struct text text, char mark, bool groups)
{
    /* Two no-break spaces and a curly apostrophe follow their plain forms. */
    static const char *const neutral[] = {" ", "\xC2\xA0", "\xE2\x80\xAF", "'", "\xE2\x80\x99"};
    if (groups && char_take(&text, other_mark(mark)))
        return mark == ',' ? "." : ",";
    for (size_t i = 0; i < COUNT_OF(neutral); i++)
        if (take_word(&text, neutral[i]))
            return neutral[i];
    return NULL;
}

/* `separator` is NULL for a number without groups. */
static enum decimal_result read_plain_copy(struct text cell, const char *separator, char mark,
                                           decimal *out)
{
    char plain[LONGEST_NUMBER + PADDING] = "";
    char *end = plain;
    *end++ = take_sign(&cell) ? '-' : '+';
    struct text digits = digits_take(&cell);
    end = mempcpy(end, digits.ptr, digits.len);
    while (separator && take_word(&cell, separator)) {
        digits = digits_take(&cell);
        if (digits.len != GROUP)
            return DECIMAL_NO_NUMBER;
        end = mempcpy(end, digits.ptr, digits.len);
    }
    if (separator && cell.len > 0 && *cell.ptr != mark)
        return DECIMAL_NO_NUMBER;
    end = mempcpy(end, cell.ptr, cell.len);
    return decimal_parse(text_between(plain, end), mark, out);
}

enum decimal_result number_read(struct text cell, char mark, bool groups, decimal *out)
{
    enum decimal_result result = decimal_parse(cell, mark, out);
    if (result != DECIMAL_NO_NUMBER || cell.len >= LONGEST_NUMBER)
        return result;
    struct text rest = cell;
    bool negative = take_sign(&rest);
    const char *separator =
        can_lead_groups(digits_take(&rest)) ? separator_at(rest, mark, groups) : NULL;
    return negative || separator ? read_plain_copy(cell, separator, mark, out) : result;
}

bool number_is_doubtful(struct text cell, char mark)
{
    take_sign(&cell);
    return can_lead_groups(digits_take(&cell)) && char_take(&cell, mark) &&
           digits_take(&cell).len == GROUP && !char_take(&cell, 'e') && !char_take(&cell, 'E');
}
