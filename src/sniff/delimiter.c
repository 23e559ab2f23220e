/* The delimiter is the one that -t gives, else the one that Excel's sep= line declares, else the
 * one under which the input looks like a result of ours, else the candidate under which the first
 * rows look most like a table with an interval in it. Counting characters would not do: a lineage
 * is full of bars, and decimal commas outnumber semicolons. */
#include "sniff/delimiter.h"

#include "csv/lines.h"
#include "sniff/earlier_result.h"

/* On equal evidence, the earlier wins. */
static const char CANDIDATES[] = {',', ';', '\t', '|'};

struct delimiter_fit {
    char delimiter;
    struct table_top top;
    struct result_evidence result;
};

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
    for (; at < text->len && !is_line_end(text->ptr[at]); at++)
        if (text->ptr[at] != delimiter && text->ptr[at] != '"' && text->ptr[at] != ' ')
            return 0;
    drop_bytes(text, at);
    return delimiter;
}

static struct delimiter_fit try_delimiter(struct text text, char delimiter,
                                          const struct input_options *options)
{
    struct preview preview;
    preview_make(&preview, text, delimiter, options);
    struct delimiter_fit fit = {.delimiter = delimiter};
    if (delimiter == DELIMITER_BLANK)
        fit.top = header_find_among_blanks(&preview, options->no_header);
    else if (options->always)
        fit.top = header_find_without_times(&preview, options->no_header);
    else
        fit.top = header_find(&preview, options->no_header);
    if (!options->no_header && fit.top.first.line == 1)
        fit.result = result_weigh(&preview, delimiter);
    return fit;
}

static bool is_better(const struct table_top *a, const struct table_top *b)
{
    if (a->confirmed != b->confirmed)
        return a->confirmed;
    if (a->names != b->names)
        return a->names > b->names;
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

/* Under the wrong delimiter, a header passes for a title above rows with decimal commas. */
static bool is_better_without_times(const struct table_top *a, const struct table_top *b)
{
    if (a->regular != b->regular)
        return a->regular;
    if (a->regular && a->first.line != b->first.line)
        return a->first.line < b->first.line;
    return a->first.reach > b->first.reach;
}

static bool is_beyond_doubt(const struct table_top *top)
{
    return top->confirmed && top->names == NAMES_BOTH_BOUNDS && top->regular;
}

static struct delimiter_fit detect(struct text sample, const struct input_options *options)
{
    struct delimiter_fit best = try_delimiter(sample, CANDIDATES[0], options);
    for (size_t i = 1; i < COUNT_OF(CANDIDATES) && best.result.likeness == UNLIKE_A_RESULT; i++) {
        bool settled = is_beyond_doubt(&best.top);
        if ((settled && CANDIDATES[i] != '\t') || !text_holds(sample, CANDIDATES[i]))
            continue;
        struct delimiter_fit fit = try_delimiter(sample, CANDIDATES[i], options);
        bool better = (options->always ? is_better_without_times : is_better)(&fit.top, &best.top);
        if (fit.result.likeness != UNLIKE_A_RESULT || (!settled && better))
            best = fit;
    }
    return best;
}

struct table_top delimiter_find(struct input_layout *layout, char given)
{
    struct text sample = layout->sample;
    const struct input_options *options = layout->options;
    char declared = take_declaration(&sample);
    char known = (char)(given ? given : declared);
    struct delimiter_fit best =
        known ? try_delimiter(sample, known, options) : detect(sample, options);
    layout->has_sep_line = declared != 0;
    layout->dialect =
        (struct dialect){best.delimiter, !options->no_trim, {.likeness = best.result.likeness}};
    layout->result = best.result;
    return best.top;
}
