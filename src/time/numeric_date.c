/* The readers here move a pointer and never look at the text's length, which is checked once, at
 * the end. Between two looks at that they stay well within the padding. */
#include "time/numeric_date.h"

struct numeric_reader {
    const char *at;
    bool flawed;
};

static inline unsigned digit_at(const char *at)
{
    return (unsigned)(unsigned char)*at - '0';
}

/* One digit or two. Which it is cannot be foreseen, so there is no branch. */
static inline unsigned take_one_or_two(struct numeric_reader *reader)
{
    unsigned first = digit_at(reader->at);
    unsigned second = digit_at(reader->at + 1);
    unsigned two = second <= 9;
    reader->flawed |= first > 9;
    reader->at += 1 + two;
    return first + ((9 * first + second) & -two);
}

static inline unsigned take_two(struct numeric_reader *reader)
{
    unsigned first = digit_at(reader->at);
    unsigned second = digit_at(reader->at + 1);
    reader->flawed |= (first > 9) | (second > 9);
    reader->at += 2;
    return 10 * first + second;
}

static inline void take_this(struct numeric_reader *reader, char c)
{
    reader->flawed |= *reader->at++ != c;
}

static inline bool is_date_mark(char c)
{
    return c == '-' || c == '.' || c == '/';
}

static inline unsigned take_year_first(struct numeric_reader *reader, struct date *date)
{
    date->year = 100 * take_two(reader);
    date->year += take_two(reader);
    char mark = *reader->at++;
    date->month = take_one_or_two(reader);
    take_this(reader, mark);
    date->day = take_one_or_two(reader);
    reader->flawed |= !is_date_mark(mark);
    return DATE_YEAR_FIRST | (unsigned char)mark;
}

static inline unsigned take_year_last(struct numeric_reader *reader, unsigned order,
                                      struct date *date)
{
    unsigned first = take_one_or_two(reader);
    char mark = *reader->at++;
    unsigned second = take_one_or_two(reader);
    take_this(reader, mark);
    unsigned year = take_two(reader);
    bool day_first = order == ORDER_DAY_FIRST;
    bool is_short = digit_at(reader->at) > 9;
    year =
        is_short ? year + (year >= FIRST_SHORT_YEAR ? 1900 : 2000) : 100 * year + take_two(reader);
    *date = (struct date){year, day_first ? second : first, day_first ? first : second};
    reader->flawed |= !is_date_mark(mark) || (!day_first && order != ORDER_MONTH_FIRST);
    return (is_short ? DATE_SHORT_YEAR : 0) | (unsigned char)mark;
}

/* With the space before it. Adds to the shape, and returns the seconds since midnight. */
static inline unsigned take_time_after_date(struct numeric_reader *reader, const char *end,
                                            unsigned *shape)
{
    take_this(reader, ' ');
    unsigned hour = take_one_or_two(reader);
    take_this(reader, ':');
    unsigned minute = take_two(reader);
    unsigned second = 0;
    *shape |= DATE_MINUTES;
    if (reader->at < end && *reader->at == ':') {
        reader->at++;
        second = take_two(reader);
        *shape |= DATE_SECONDS;
    }
    if (reader->at < end) {
        char half = (char)(reader->at[1] | ('a' - 'A'));
        reader->flawed |= (reader->at[0] != ' ') | ((half != 'a') & (half != 'p')) |
                          ((reader->at[2] | ('a' - 'A')) != 'm') | (hour > 12);
        reader->at += strlen(" PM");
        hour = hour % 12 + 12U * (half == 'p');
        *shape |= DATE_MERIDIEM;
    }
    reader->flawed |= (hour > 23) | (minute > 59) | (second > 59);
    return hour * HOUR + minute * MINUTE + second;
}

/* Inlined, it would take registers from the reader of ISO times. */
__attribute__((noinline)) unsigned numeric_date_read(struct text text, unsigned order,
                                                     struct moment *out)
{
    struct numeric_reader reader = {text.ptr, false};
    const char *end = text.ptr + text.len;
    struct date date;
    bool year_first = (uint32_t)digits_flaws(load_word(text.ptr) ^ EIGHT_ZEROS) == 0;
    unsigned shape =
        year_first ? take_year_first(&reader, &date) : take_year_last(&reader, order, &date);
    unsigned seconds = reader.at < end ? take_time_after_date(&reader, end, &shape) : 0;
    if (reader.flawed || reader.at != end || date.year == 0 || !date_exists(date))
        return 0;
    *out = (struct moment){decimal_make(date_to_days(date) * DAY + seconds, 0), 0,
                           shape & DATE_MINUTES ? TIME_STAMP : TIME_DATE};
    return shape;
}

unsigned numeric_date_shape(const char *pattern, unsigned *order)
{
    static const struct {
        char letters[4];
        unsigned shape, order;
    } dates[] = {{"dmY", 0, ORDER_DAY_FIRST},
                 {"mdY", 0, ORDER_MONTH_FIRST},
                 {"dmy", DATE_SHORT_YEAR, ORDER_DAY_FIRST},
                 {"mdy", DATE_SHORT_YEAR, ORDER_MONTH_FIRST},
                 {"Ymd", DATE_YEAR_FIRST, ORDER_PLAIN}};
    static const struct {
        const char *pattern;
        unsigned shape;
    } clocks[] = {{"", 0},
                  {" %H:%M", DATE_MINUTES},
                  {" %H:%M:%S", DATE_MINUTES | DATE_SECONDS},
                  {" %I:%M %p", DATE_MINUTES | DATE_MERIDIEM},
                  {" %I:%M:%S %p", DATE_MINUTES | DATE_SECONDS | DATE_MERIDIEM}};
    if (strlen(pattern) < strlen("%d/%m/%Y") || !is_date_mark(pattern[2]))
        return 0;
    char mark = pattern[2];
    for (size_t i = 0; i < COUNT_OF(dates); i++) {
        const char *letters = dates[i].letters;
        const char date[] = {'%', letters[0], mark, '%', letters[1], mark, '%', letters[2]};
        *order = dates[i].order;
        for (size_t k = 0; k < COUNT_OF(clocks) && memcmp(pattern, date, sizeof date) == 0; k++)
            if (strcmp(pattern + sizeof date, clocks[k].pattern) == 0)
                return dates[i].shape | clocks[k].shape | (unsigned char)mark;
    }
    return 0;
}
