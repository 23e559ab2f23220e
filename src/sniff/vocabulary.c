/* A name is folded to lower case without its separators, stripped of what may follow the word
 * that counts (a unit in brackets, `time`, `date`), and looked up: `Start Date (UTC)` is `start`.
 */
#include "sniff/vocabulary.h"

#define NO_BREAK_SPACE "\xC2\xA0"

enum { LONGEST_NAME = 64 };

static const struct word {
    const char *spelling;
    unsigned meaning;
} WORDS[] = {
    {"ts", NAME_TS},
    {"start", NAME_START},
    {"begin", NAME_BEGIN},
    {"from", NAME_FROM},
    {"validfrom", NAME_VALID_FROM},
    {"onset", NAME_ONSET},
    {"te", NAME_TE},
    {"end", NAME_END},
    {"stop", NAME_STOP},
    {"until", NAME_UNTIL},
    {"to", NAME_TO},
    {"validto", NAME_VALID_TO},
    {"offset", NAME_OFFSET},
    {"t", NAME_PERIOD},
    {"period", NAME_PERIOD},
    {"p", NAME_P},
    {"p(%)", NAME_P},
    {"prob", NAME_PROBABILITY},
    {"probability", NAME_PROBABILITY},
    {"confidence", NAME_PROBABILITY},
    {"lineage", NAME_LINEAGE},
    {"λ", NAME_LAMBDA},
    {"Λ", NAME_LAMBDA},
};

/* A name that starts or ends with one of these is a score: conf_level, detection_score. */
static const char *const SCORE_WORDS[] = {"score",       "conf",       "confidence", "prob",
                                          "probability", "likelihood", "certainty",  "belief",
                                          "chance",      "posterior"};

static const struct {
    unsigned start, ends;
} PAIRS[] = {
    {NAME_TS, NAME_TE},
    {NAME_START, NAME_END | NAME_STOP | NAME_UNTIL},
    {NAME_BEGIN, NAME_END},
    {NAME_FROM, NAME_TO},
    {NAME_VALID_FROM, NAME_VALID_TO},
    {NAME_ONSET, NAME_OFFSET},
};

static bool drop_suffix(struct text *text, struct text suffix)
{
    if (text->len < suffix.len ||
        memcmp(text->ptr + text->len - suffix.len, suffix.ptr, suffix.len) != 0)
        return false;
    text->len -= suffix.len;
    return true;
}

struct text trimmed(struct text text)
{
    while (drop_prefix(&text, TEXT(" ")) || drop_prefix(&text, TEXT("\t")) ||
           drop_prefix(&text, TEXT(NO_BREAK_SPACE)))
        continue;
    while (drop_suffix(&text, TEXT(" ")) || drop_suffix(&text, TEXT("\t")) ||
           drop_suffix(&text, TEXT(NO_BREAK_SPACE)))
        continue;
    return text;
}

/* R writes a point where a name had a space, and a spreadsheet's heading may be wrapped. */
static bool is_separator(char c)
{
    return c == ' ' || c == '_' || c == '.' || c == '-' || c == '\t' || c == '\n' || c == '\r';
}

/* The result is empty if the name is too long to be one of ours. */
static struct text fold(struct text name, char folded[LONGEST_NAME])
{
    size_t len = 0;
    drop_prefix(&name, TEXT("#")); /* NumPy and BED files write the header as a comment */
    while (name.len > 0) {
        if (drop_prefix(&name, TEXT(NO_BREAK_SPACE)))
            continue;
        if (len == LONGEST_NAME)
            return TEXT("");
        if (!is_separator(*name.ptr))
            folded[len++] = ascii_lower(*name.ptr);
        drop_bytes(&name, 1);
    }
    return (struct text){folded, len};
}

static struct text without_unit(struct text name)
{
    struct text rest = name;
    const char *open = NULL;
    if (drop_suffix(&rest, TEXT(")")))
        open = memchr(rest.ptr, '(', rest.len);
    else if (drop_suffix(&rest, TEXT("]")))
        open = memchr(rest.ptr, '[', rest.len);
    return open ? text_between(name.ptr, open) : name;
}

static unsigned look_up(struct text word)
{
    for (size_t i = 0; word.len > 0 && i < COUNT_OF(WORDS); i++)
        if (*word.ptr == *WORDS[i].spelling && text_equal(word, text_of(WORDS[i].spelling)))
            return WORDS[i].meaning;
    return 0;
}

static bool is_score(struct text word)
{
    for (size_t i = 0; i < COUNT_OF(SCORE_WORDS); i++) {
        struct text score = text_of(SCORE_WORDS[i]);
        if (drop_prefix(&word, score) || drop_suffix(&word, score))
            return true;
    }
    return false;
}

unsigned name_meaning(struct text name)
{
    char folded[LONGEST_NAME];
    struct text word = fold(name, folded);
    unsigned meaning = look_up(word);
    if (meaning)
        return meaning;
    word = without_unit(word); /* with a unit, P and T are pressure and temperature */
    if (look_up(word) == NAME_PROBABILITY)
        return NAME_PROBABILITY;
    if (is_score(word))
        return NAME_SCORE;
    drop_suffix(&word, TEXT("time"));
    drop_suffix(&word, TEXT("date"));
    return look_up(word) & (NAMES_OF_STARTS | NAMES_OF_ENDS);
}

unsigned name_partners(unsigned meanings)
{
    unsigned partners = 0;
    for (size_t i = 0; i < COUNT_OF(PAIRS); i++) {
        if (meanings & PAIRS[i].start)
            partners |= PAIRS[i].ends;
        if (meanings & PAIRS[i].ends)
            partners |= PAIRS[i].start;
    }
    return partners;
}

bool name_is_canonical(struct text name)
{
    return text_equal(name, TEXT("ts")) || text_equal(name, TEXT("te")) ||
           text_equal(name, TEXT("p")) || text_equal(name, TEXT("lineage"));
}
