/* The column names that suggest a role. */
#ifndef TPJOIN_SNIFF_VOCABULARY_H
#define TPJOIN_SNIFF_VOCABULARY_H

#include "base/text.h"

/* What a name says. A set of meanings is their bits ORed. */
enum meaning {
    NAME_TS = 1 << 0,
    NAME_START = 1 << 1,
    NAME_BEGIN = 1 << 2,
    NAME_FROM = 1 << 3,
    NAME_VALID_FROM = 1 << 4,
    NAME_ONSET = 1 << 5,
    NAME_TE = 1 << 6,
    NAME_END = 1 << 7,
    NAME_STOP = 1 << 8,
    NAME_UNTIL = 1 << 9,
    NAME_TO = 1 << 10,
    NAME_VALID_TO = 1 << 11,
    NAME_OFFSET = 1 << 12,
    NAME_PERIOD = 1 << 13,
    NAME_P = 1 << 14,
    NAME_PROBABILITY = 1 << 15,
    NAME_SCORE = 1 << 16, /* perhaps a probability, but never taken for one unasked */
    NAME_LINEAGE = 1 << 17,
    NAME_LAMBDA = 1 << 18,
    NAME_AT = 1 << 19,

    NAMES_OF_STARTS = NAME_TE - NAME_TS,
    NAMES_OF_ENDS = NAME_PERIOD - NAME_TE,
};

/* One meaning, or 0. */
unsigned name_meaning(struct text name);

/* The same for a start or an end under a less usual name, such as started_at, start_ms or DTEND. */
unsigned name_loose_meaning(struct text name);

/* Either of the two. */
static inline unsigned name_any_meaning(struct text name)
{
    return name_meaning(name) | name_loose_meaning(name);
}
/* The ends that pair with any of these starts, and the starts that pair with any of these ends. */
unsigned name_partners(unsigned meanings);

bool name_says_chromosome(struct text name);
/* How surely a name is one from a table of statistical tests: 0, 1 or 2. */
unsigned name_suggests_test(struct text name);

/* Whether a name is ts, te, at, p or lineage to the letter, as in our own output. */
bool name_is_canonical(struct text name);

/* Whether the name of a bound ends in `date`, or in `time` but not `datetime`. */
bool name_ends_in_date(struct text name);
bool name_ends_in_time(struct text name);
/* Whether `date` is a word of a name, as it is not of `updated`. */
bool name_says_date(struct text name);

/* Takes the next run of letters or of digits off a name; a capital after a small letter starts one
 * too. Its length is 0 at the end. */
struct text name_take_word(struct text *name);

/* Ignores case. The list ends in NULL, as one from ANY_OF does. */
bool is_one_of(struct text word, const char *const *words);
#define ANY_OF(...) ((const char *const[]){__VA_ARGS__, NULL})

/* The text without the spaces, tabs and no-break spaces around it. */
struct text trim_edges(struct text text);

static inline struct text trimmed(struct text text)
{
    bool plain =
        text.len > 0 && (signed char)text.ptr[0] > ' ' && (signed char)text.ptr[text.len - 1] > ' ';
    return plain ? text : trim_edges(text);
}

#endif
