/* How one input writes a single time or length: what its sample shows, and what follows from it. */
#ifndef TPJOIN_TIME_TIME_STYLE_H
#define TPJOIN_TIME_TIME_STYLE_H

#include "base/buffer.h"
#include "base/file_list.h"
#include "time/counting.h"
#include "time/number.h"
#include "time/time_format.h"

/* What a cell of the sample can show. The first five follow enum time_kind. */
enum clue {
    CLUE_NUMBER,
    CLUE_CLOCK,
    CLUE_DATE,
    CLUE_STAMP,
    CLUE_ZONED,
    CLUE_FRACTION,       /* a number that is not whole */
    CLUE_TWO_PARTS,      /* 01:15, which could be minutes and seconds */
    CLUE_NO_PACKED_DATE, /* a number that is none, nor the end 99999999 */
    CLUE_DAY_FIRST,      /* 15/03/2020 */
    CLUE_MONTH_FIRST,    /* 03/15/2020 */
    CLUE_EITHER_FIRST,   /* 03/04/2020 */
    CLUE_POINT,          /* 1.5 */
    CLUE_COMMA,          /* 1,5 */
    CLUE_DOUBTFUL_POINT, /* 1.234, which could be a thousand */
    CLUE_DOUBTFUL_COMMA,
    CLUE_DOUBTFUL_FRACTION, /* one of those two that is not whole unless it is a thousand */
    CLUE_POINT_GROUPS,      /* 1.234.567 or 1.234,5 */
    CLUE_COMMA_GROUPS,
    CLUES
};

/* How often a clue occurred, and where first. */
struct witness {
    uint64_t count, line;
    struct shown cell;
};

struct time_style {
    const char *format_text; /* NULL unless --time-format is a pattern */
    struct time_format format;
    const char *counting_text; /* NULL unless it names a counting; then only numbers are times */
    enum counting counting;
    bool has_zone;                  /* --tz lets times with and without an offset mix */
    bool commas_allowed;            /* as decimal marks */
    bool commas_elsewhere;          /* other columns have them, which settles 1,234 */
    bool points_doubted;            /* 1.234 needs evidence, as 1,234 always does */
    bool groups;                    /* the other mark parts thousands */
    char mark;                      /* '.', ',', or 0 while nothing has shown it */
    unsigned orders;                /* the set of enum date_order that is possible */
    unsigned kinds;                 /* of the sample as written, less those of its strays */
    unsigned allowed_kinds;         /* what may join them */
    const struct file_list *folder; /* that the witnesses' lines are in, or NULL */
    struct witness seen[CLUES];
    struct witness looks[LOOKS]; /* of the sample's numbers */
};

/* `format` is --time-format or NULL. Start zeroed, but for has_zone and commas_allowed. */
bool time_style_init(struct time_style *style, const char *format, struct error *err);
/* False for a cell that cannot be read, which teaches nothing. */
bool time_style_learn(struct time_style *style, struct text cell, bool is_end, uint64_t line);
/* The two halves of that, for a cell that is only a part of a time. */
bool time_style_learn_spelling(struct time_style *style, struct text cell, uint64_t line,
                               struct moment *out);
void time_style_learn_kind(struct time_style *style, enum time_kind kind, struct text cell,
                           uint64_t line);
bool time_style_learn_length(struct time_style *style, struct text cell, uint64_t line,
                             struct length *out);
/* Sets `kinds` from all that has been learnt. */
void time_style_tally(struct time_style *style);
/* After that: the numbers are packed dates, those that have been learnt too. */
void time_style_take_packed(struct time_style *style);
bool time_style_settle(struct time_style *style, uint64_t *line, struct error *err);
void time_style_explain(const struct time_style *style, struct buffer *out);

/* The kinds that may stand beside these. */
unsigned time_style_family(const struct time_style *style, unsigned kinds);

/* The rest is what the sample and a later row (time_cell.c) share. */

#define ORDER_ADVICE "give --time-format, such as '%d/%m/%Y' or '%m/%d/%Y %H:%M'"
#define ORDER_UNKNOWN "nothing shows whether the day or the month comes first in '%s'; %s"
#define MARK_ADVICE                                                                                \
    "name the decimal mark with --time-format=" COMMA_FORMAT " or --time-format=" POINT_FORMAT     \
    ", and the other may part thousands"

/* `cell` has been through show(). */
bool fail_doubtful_mark(const char *cell, struct error *err);

/* The decimal mark that a cell seems to use: the first before a digit, outside a clock, or 0. */
static inline char mark_in(struct text cell)
{
    for (size_t i = 0; i + 1 < cell.len; i++) {
        if (cell.ptr[i] == ':')
            break;
        if ((cell.ptr[i] == '.' || cell.ptr[i] == ',') && ascii_is_digit(cell.ptr[i + 1]))
            return cell.ptr[i];
    }
    return 0;
}

/* The mark with which to learn from a cell. */
static inline char likely_mark(const struct time_style *style, struct text cell)
{
    if (style->mark)
        return style->mark;
    return mark_in(cell) == ',' ? ',' : '.';
}

/* As 01:15 has. */
static inline bool is_two_part_clock(struct text cell)
{
    digits_take(&cell);
    return char_take(&cell, ':') && digits_take(&cell).len == 2 && cell.len == 0;
}

#endif
