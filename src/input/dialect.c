/* The delimiter is the one that -t gives, else the one that Excel's sep= line declares, else the
 * one before the last columns of a header like ours, else the candidate under which the first rows
 * look most like a table with an interval in it. Counting characters would not do: a lineage is
 * full of bars, and decimal commas outnumber semicolons. */
#include "input/dialect.h"

#include "input/result.h"

/* On equal evidence, the earlier wins. */
static const char CANDIDATES[] = {',', ';', '\t', '|'};

/* The delimiter that a first line such as sep=; or "sep=;" declares, or 0. A spreadsheet that saves
 * the file again pads that line with delimiters. On success, *text loses the line but not its end.
 */
static char take_declaration(struct text *text)
{
    const struct text key = TEXT("sep=");
    size_t at = text->len > 0 && text->ptr[0] == '"';
    if (text->len <= at + key.len ||
        !text_equal_any_case((struct text){text->ptr + at, key.len}, key))
        return 0;
    at += key.len;
    char delimiter = text->ptr[at++];
    if (delimiter != '\t' && (delimiter < ' ' || delimiter > '~' || delimiter == '"' ||
                              ascii_is_letter(delimiter) || ascii_is_digit(delimiter)))
        return 0;
    for (; at < text->len && text->ptr[at] != '\n' && text->ptr[at] != '\r'; at++)
        if (text->ptr[at] != delimiter && text->ptr[at] != '"' && text->ptr[at] != ' ')
            return 0;
    *text = (struct text){text->ptr + at, text->len - at};
    return delimiter;
}

static struct table_top try_delimiter(struct text text, char delimiter,
                                      const struct input_options *options)
{
    struct outline outline;
    outline_make(&outline, text, delimiter, options);
    return header_find(&outline, options->no_header);
}

static bool is_better(const struct table_top *a, const struct table_top *b)
{
    if (a->confirmed != b->confirmed)
        return a->confirmed;
    if (a->naming != b->naming)
        return a->naming > b->naming;
    if (a->intervals != b->intervals)
        return a->intervals > b->intervals;
    if (a->regular != b->regular)
        return a->regular;
    if (a->times != b->times)
        return a->times > b->times;
    /* 1,5;2,5 has two numbers either way, but only the comma leaves a cell that is none. */
    if (a->times && !a->first.words != !b->first.words)
        return !a->first.words;
    return a->first.reach > b->first.reach;
}

static bool is_beyond_doubt(const struct table_top *top)
{
    return top->confirmed && top->naming == NAMES_BOTH_BOUNDS && top->regular;
}

static bool ends_as_ours(const struct table_top *top, char delimiter)
{
    return result_likeness(top->first.raw, delimiter) != UNLIKE_A_RESULT;
}

static void try_other_delimiters(struct dialect_guess *guess, struct text sample,
                                 const struct input_options *options)
{
    for (size_t i = 1; i < COUNT_OF(CANDIDATES) && !ends_as_ours(&guess->top, guess->delimiter);
         i++) {
        bool settled = is_beyond_doubt(&guess->top);
        if ((settled && CANDIDATES[i] != '\t') || !memchr(sample.ptr, CANDIDATES[i], sample.len))
            continue;
        struct table_top top = try_delimiter(sample, CANDIDATES[i], options);
        if (ends_as_ours(&top, CANDIDATES[i]) || (!settled && is_better(&top, &guess->top))) {
            guess->delimiter = CANDIDATES[i];
            guess->top = top;
        }
    }
}

struct dialect_guess dialect_guess(struct text sample, const struct input_options *options)
{
    struct dialect_guess guess = {.delimiter = take_declaration(&sample)};
    if (options->delimiter) {
        guess.delimiter = options->delimiter;
        guess.origin = DELIMITER_GIVEN;
    } else if (guess.delimiter) {
        guess.origin = DELIMITER_DECLARED;
    } else {
        guess.delimiter = CANDIDATES[0];
    }
    guess.top = try_delimiter(sample, guess.delimiter, options);
    if (guess.origin == DELIMITER_DETECTED)
        try_other_delimiters(&guess, sample, options);
    return guess;
}
