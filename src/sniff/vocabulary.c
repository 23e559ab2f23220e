/* A name is folded to lower case without its separators, stripped of what may follow the word
 * that counts (a unit in brackets, `time`, `date`), and looked up: `Start Date (UTC)` is `start`.
 */
#include "sniff/vocabulary.h"

#include "time/unit.h"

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
    {"at", NAME_AT},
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

struct text trim_edges(struct text text)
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

static unsigned look_up_in(const struct word *words, size_t count, struct text word)
{
    for (size_t i = 0; word.len > 0 && i < count; i++)
        if (*word.ptr == *words[i].spelling && text_equal(word, text_of(words[i].spelling)))
            return words[i].meaning;
    return 0;
}

static unsigned look_up(struct text word)
{
    return look_up_in(WORDS, COUNT_OF(WORDS), word);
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

bool is_one_of(struct text word, const char *const *words)
{
    while (*words && !text_equal_any_case(word, text_of(*words)))
        words++;
    return *words != NULL;
}

static bool is_name_letter(char c)
{
    return ascii_is_letter(c) || (unsigned char)c >= 0x80;
}

struct text name_take_word(struct text *name)
{
    while (drop_prefix(name, TEXT(NO_BREAK_SPACE)) ||
           (name->len > 0 && !is_name_letter(*name->ptr) && !ascii_is_digit(*name->ptr) &&
            drop_prefix(name, (struct text){name->ptr, 1})))
        continue;
    const char *start = name->ptr;
    for (char last = 0; name->len > 0; drop_bytes(name, 1)) {
        char c = *name->ptr;
        bool goes_on = ascii_is_digit(*start) ? ascii_is_digit(c) : is_name_letter(c);
        if (!goes_on || starts_with(*name, TEXT(NO_BREAK_SPACE)) ||
            (last >= 'a' && last <= 'z' && c >= 'A' && c <= 'Z'))
            break;
        last = c;
    }
    return text_between(start, name->ptr);
}

unsigned name_loose_meaning(struct text name)
{
    static const struct word LOOSE_WORDS[] = {
        {"started", NAME_START}, {"starts", NAME_START}, {"dtstart", NAME_START},
        {"ended", NAME_END},     {"ends", NAME_END},     {"dtend", NAME_END},
        {"finish", NAME_END},    {"finished", NAME_END}, {"stopped", NAME_END},
    };
    static const char *const FILLERS[] = {"at", "on", "time", "date",  "datetime", "timestamp",
                                          "ts", "dt", "utc",  "chrom", NULL};
    unsigned meaning = 0;
    for (struct text word; (word = name_take_word(&name)).len > 0;) {
        if (unit_find(word) || is_one_of(word, FILLERS))
            continue;
        unsigned own = name_meaning(word) & (NAMES_OF_STARTS | NAMES_OF_ENDS);
        char folded[LONGEST_NAME];
        own |= look_up_in(LOOSE_WORDS, COUNT_OF(LOOSE_WORDS), fold(word, folded));
        if (!own || meaning)
            return 0;
        meaning = own;
    }
    return meaning;
}

static bool ends_in(struct text name, struct text suffix)
{
    char folded[LONGEST_NAME];
    struct text word = without_unit(fold(name, folded));
    return drop_suffix(&word, suffix);
}

bool name_ends_in_date(struct text name)
{
    return ends_in(name, TEXT("date"));
}

bool name_ends_in_time(struct text name)
{
    return ends_in(name, TEXT("time")) && !ends_in(name, TEXT("datetime"));
}

bool name_says_date(struct text name)
{
    for (struct text word; (word = name_take_word(&name)).len > 0;) {
        char folded[LONGEST_NAME];
        word = fold(word, folded);
        drop_suffix(&word, TEXT("time"));
        drop_suffix(&word, TEXT("s"));
        if (drop_suffix(&word, TEXT("date")) && (word.len == 0 || look_up(word)))
            return true;
    }
    return false;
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

bool name_says_chromosome(struct text name)
{
    return is_one_of(name_take_word(&name), ANY_OF("chr", "chrom", "chromosome"));
}

unsigned name_suggests_test(struct text name)
{
    static const struct word TEST_WORDS[] = {
        {"snp", 2},   {"rsid", 2},  {"padj", 2},           {"adjp", 2},     {"qvalue", 2},
        {"qval", 2},  {"fdr", 2},   {"log2foldchange", 2}, {"logfc", 2},    {"log2fc", 2},
        {"chisq", 2}, {"tstat", 2}, {"statistic", 2},      {"stderror", 2}, {"oddsratio", 2},
        {"bp", 1},    {"chr", 1},   {"beta", 1},           {"se", 1},       {"stderr", 1},
        {"or", 1},    {"stat", 1},  {"zscore", 1},         {"estimate", 1}, {"coef", 1},
        {"df", 1},    {"maf", 1},   {"gene", 1},           {"variant", 1},  {"test", 1},
    };
    char folded[LONGEST_NAME];
    return look_up_in(TEST_WORDS, COUNT_OF(TEST_WORDS), fold(name, folded));
}

bool name_is_canonical(struct text name)
{
    return text_equal(name, TEXT("ts")) || text_equal(name, TEXT("te")) ||
           text_equal(name, TEXT("at")) || text_equal(name, TEXT("p")) ||
           text_equal(name, TEXT("lineage"));
}
