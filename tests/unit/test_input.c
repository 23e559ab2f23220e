/* Small files through the whole of input/, from opening to decoded rows.
 *
 * What was read is written as one line: the facts' names, then after each " / " a row's facts, its
 * interval and its p, or a bad row's line and message. */
#include "input/input.h"
#include "unit.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

struct reading {
    struct buffer rows, warnings, explanation;
    struct error err; /* of sniffing */
    char delimiter, decimal_mark;
};

static const char *string_of(struct buffer *buffer)
{
    char *end = buffer_reserve(buffer, 1);
    ck_assert_ptr_nonnull(end);
    *end = '\0';
    return buffer->data;
}

static void keep_warning(void *context, const char *message)
{
    buffer_printf(context, "%s\n", message);
}

static void write_facts(const struct schema *schema, const struct text *cells, struct buffer *out)
{
    for (size_t i = 0; i < schema->fact_count; i++)
        buffer_printf(out, "%s%.*s", i ? "," : "", TEXT_ARGS(cells[schema->facts[i]]));
}

static void write_row(const struct input_layout *layout, const struct input_row *row,
                      struct buffer *out)
{
    char time[TIME_TEXT_MAX + PADDING];
    enum time_kind kind = row->interval.kinds == TIME_DATE ? TIME_DATE : TIME_NUMBER;
    write_facts(&layout->schema, row->cells, out);
    if (layout->lineage_column != NO_COLUMN)
        buffer_printf(out, " {%.*s}", TEXT_ARGS(row->cells[layout->lineage_column]));
    if (layout->id_column != NO_COLUMN)
        buffer_printf(out, " <%.*s>", TEXT_ARGS(row->cells[layout->id_column]));
    buffer_printf(out, " [%.*s,", (int)(put_time(time, row->interval.ts, kind) - time), time);
    buffer_printf(out, "%.*s) ", (int)(put_time(time, row->interval.te, kind) - time), time);
    size_t before = out->len;
    chance_respell(row->chance_text, row->chance_mark, out);
    ck_assert_double_eq_tol(strtod(string_of(out) + before, NULL), row->chance.p, 1e-12);
}

static void write_rows(struct input *input, struct buffer *out)
{
    const struct input_layout *layout = input_layout(input);
    struct csv_batch batch = {0};
    struct error err;
    write_facts(&layout->schema, layout->schema.names, out);
    do {
        ck_assert(input_take(input, &batch, &err));
        scanner_finish(&batch);
        for (size_t i = 0; i < batch.count; i++) {
            struct input_row row;
            buffer_printf(out, " / ");
            if (input_decode(input, &batch, &batch.records[i], &row, &err))
                write_row(layout, &row, out);
            else
                buffer_printf(out, "!%" PRIu64 ": %s", batch.records[i].line, err.message);
        }
    } while (batch.count > 0);
    csv_batch_free(&batch);
}

/* The file is descriptor 99, so that messages have a known label. */
#define LABEL "/proc/self/fd/99"

static struct reading read_file(const char *text, struct input_options options)
{
    struct reading reading = {0};
    const struct warnings warnings = {keep_warning, &reading.warnings};
    int fd = memfd_create("input", 0);
    ck_assert_int_eq(write(fd, text, strlen(text)), (ssize_t)strlen(text));
    ck_assert_int_eq(dup2(fd, 99), 99);
    close(fd);
    options.path = LABEL;
    struct input *input = input_open(&options, &warnings, &reading.err);
    ck_assert_ptr_nonnull(input);
    if (input_sniff_alone(input, &reading.err)) {
        reading.err = (struct error){0};
        reading.delimiter = input_layout(input)->dialect.delimiter;
        reading.decimal_mark = input_layout(input)->schema.decimal_mark;
        input_explain(input, &reading.explanation);
        write_rows(input, &reading.rows);
    }
    input_close(input);
    return reading;
}

static void forget(struct reading *reading)
{
    buffer_free(&reading->rows);
    buffer_free(&reading->warnings);
    buffer_free(&reading->explanation);
}

struct example {
    const char *text;
    const char *expected;
    struct input_options options;
};

#define PLAIN                                                                                      \
    {                                                                                              \
        0                                                                                          \
    }
#define BY_NUMBER                                                                                  \
    {                                                                                              \
        .start = "2", .end = "3"                                                                   \
    }
#define HEADERLESS                                                                                 \
    {                                                                                              \
        .no_header = true, .start = "2", .end = "3"                                                \
    }
#define ANN "k / Ann [2,8) 1"

static const struct text NA[] = {{"NA", 2}};

static const struct example ORDINARY[] = {
    /* Delimiters */
    {"k,ts,te,p\nAnn,2,8,0.7\n", "k / Ann [2,8) 0.7", PLAIN},
    {"k\tts\tte\nAnn\t2\t8", ANN, PLAIN},
    {"k|ts|te\rAnn|2|8\r", ANN, PLAIN},
    {"k;ts;te;p\r\nA, B, C;1,5;2,25;0,7\r\n", "k / A, B, C [1.5,2.25) 0.7", PLAIN},
    {"ts;te\n1,5;2,5\n", " /  [1.5,2.5) 1", PLAIN},
    {"ts\tte\tprice, period\n2\t8\t1,2\n", "price, period / 1,2 [2,8) 1", PLAIN},
    {"\"a;b;c;d\",ts,te\n\"1;2;3;4\",2,8\n", "a;b;c;d / 1;2;3;4 [2,8) 1", PLAIN},
    {"lineage,ts,te\na|b|c|d|e,2,8\n", " /  {a|b|c|d|e} [2,8) 1", PLAIN},
    {"k;ts;te\n", "k", PLAIN},
    {"k, or key\tts\tte", "k, or key", PLAIN},
    {"k ts te\nAnn 2 8\n", ANN, {.delimiter = ' '}},
    {"sep=;\r\nk;ts;te\r\nAnn;2;8\r\n", ANN, PLAIN},
    {"\"SEP=:\"\nk:ts:te\nAnn:2:8\n", ANN, PLAIN},
    {"sep=,,,\nAnn,2,8\n", "c1 / Ann [2,8) 1", HEADERLESS},
    {"a,b;1,5;2,5\nc,d;3,5;4,5\n", "c1 / a,b [1.5,2.5) 1 / c,d [3.5,4.5) 1", HEADERLESS},
    {"1,5;2,5\n", " /  [1.5,2.5) 1", {.no_header = true, .start = "1", .end = "2"}},
    {"a|b|c|d|e,2,8\n", "c1 / a|b|c|d|e [2,8) 1", HEADERLESS},
    {"1;2;3\t2\t8\n", "c1 / 1;2;3 [2,8) 1", HEADERLESS},

    /* Above the header */
    {"Guests\nk,in,out\n", "k", BY_NUMBER},
    {"Guests\n\nk,ts,te\nAnn,2,8\n", ANN, PLAIN},
    {"Guests,,\n,,\nk,ts,te\nAnn,2,8\n", ANN, PLAIN},
    {"Guests, by day, week, month\nk;ts;te\nAnn;2;8\n", ANN, PLAIN},
    {"Exported on May 5, 2024\nk,ts,te\nAnn,2,8\n", ANN, PLAIN},
    {"Exported,2024-05-05,,\nk,ts,te,p\nAnn,2,8,1\n", ANN, PLAIN},
    {"Guests, 2024, draft\nk,ts,te\nAnn,2,8\n", ANN, PLAIN},
    {"Period,spring,\nk,Start,End\nAnn,2,8\n", ANN, PLAIN},
    {"Period,spring,\nk,x,T\nAnn,y,\"[2,8)\"\n", "k,x / Ann,y [2,8) 1", PLAIN},
    {"From,2020,To,2021\nk,a,b,ts,te\nAnn,x,y,2,8\n", "k,a,b / Ann,x,y [2,8) 1", PLAIN},
    {"\"Guests\" of 5\" rooms\nk,ts,te\nAnn,2,8\n", ANN, PLAIN},
    {"\"Guests\nand hosts\"\nk,ts,te\nAnn,2,8\n", ANN, PLAIN},
    {"# key,ts,te\n# Bob,1,2\nk,ts,te\nAnn,2,8\n", ANN, PLAIN},
    {"# made by hand\n# ts,te,k\n2,8,Ann\n", ANN, PLAIN},
    {"Guests\nk,in,out\nAnn,2,8\n", ANN, {.start = "IN", .end = "out"}},
    {"Guests,May,\nk,in,out\nAnn,2,8\n", ANN, BY_NUMBER},
    {"# note\n#k,in,out\nAnn,2,8\n", "#k / Ann [2,8) 1", BY_NUMBER},
    {"# note\nAnn,2,8\n", "c1 / Ann [2,8) 1", HEADERLESS},
    {"#f00,2,8\n#0f0,3,4\n", "c1 / #f00 [2,8) 1 / #0f0 [3,4) 1", HEADERLESS},
    {"k,in,out\nT,2,8\nto,3,4\n", "k / T [2,8) 1 / to [3,4) 1", BY_NUMBER},
    {"k,ts,te,2019,2020\nAnn,2,8,a,b\n", "k,2019,2020 / Ann,a,b [2,8) 1", PLAIN},
    {"k,\"Start\r\ntime\",\"End\ntime\"\nAnn,2,8\n", ANN, PLAIN},

    /* Columns without names */
    {"k,ts,te,,\nAnn,2,8,,\nBob,3,4\nCy,5,6,,,\n", ANN " / Bob [3,4) 1 / Cy [5,6) 1", PLAIN},
    {"k,ts,te\nAnn,2,8,\nBob,3,,\n", ANN " / Bob [3,) 1", PLAIN},
    {"ts,te,a,b\n2,8,x,y,\n3,4,z,,\n", "a,b / x,y [2,8) 1 / z, [3,4) 1", PLAIN},
    {"k,ts,te,,\nAnn,2,8,,\nBob,3,4,x,\n", "k, / Ann, [2,8) 1 / Bob,x [3,4) 1", PLAIN},
    {",k,ts,te\n0,Ann,2,8\n", ",k / 0,Ann [2,8) 1", PLAIN},
    {",k\n2,Ann\n", ANN, {.start = "1", .duration = "6"}},
    {"Ann,2,8,,\nBob,3,4,,\n", "c1 / Ann [2,8) 1 / Bob [3,4) 1", HEADERLESS},
    {"Ann,2,\n", "c1 / Ann [2,) 1", HEADERLESS},

    /* Roles */
    {"k,TS,Te,P\nAnn,2,8,1\n", ANN, PLAIN},
    {"k,Start (s),END [s],Confidence\nAnn,2,8,1\n", ANN, PLAIN},
    {"k,start_time,Stop Time,prob\nAnn,2,8,1\n", ANN, PLAIN},
    {"k,StartDateTime,until,Probability\nAnn,2,8,1\n", ANN, PLAIN},
    {"k,Valid From,VALID_TO\nAnn,2,8\n", ANN, PLAIN},
    {"offset,k,onset\n8,Ann,2\n", ANN, PLAIN},
    {"begin,end,to\n2,8,Bern\n", "to / Bern [2,8) 1", PLAIN},
    {"from,to,ts,te\nA,B,2,8\n", "from,to / A,B [2,8) 1", PLAIN},
    {"ts,start,end\nx,2,8\n", "ts / x [2,8) 1", PLAIN},
    {"ts,te,P (hPa),T (C)\n2,8,990,4\n", "P (hPa),T (C) / 990,4 [2,8) 1", PLAIN},
    {"TS,ts_2,start,end,confidence,T,P,Lineage,λ,lineage,ts,te,p\n1,1,1,1,1,1,1,1,1,a1,2,8,0.5\n",
     "TS,ts_2,start,end,confidence,T,P,Lineage,λ / 1,1,1,1,1,1,1,1,1 {a1} [2,8) 0.5", PLAIN},
    {"k,lineage,T,p\nAnn,a1,\"[2,8)\",0.7\n", "k / Ann {a1} [2,8) 0.7", PLAIN},
    {"k\tPeriod\nAnn\t[2,7]\n", ANN, PLAIN},
    {"k,ts,te,when\nAnn,x,y,\"[2,8)\"\n", "k,ts,te / Ann,x,y [2,8) 1", {.period = "when"}},
    {"k,in,end\nAnn,2,8\n", ANN, {.start = "in"}},
    {"k,onset,out\nAnn,2,8\n", ANN, {.end = "out"}},
    {"from,to,start,end\nA,B,2,8\n", "from,to / A,B [2,8) 1", {.start = "start"}},
    {"ts,te,start,end\n0,1,2,8\n", "ts,te / 0,1 [2,8) 1", {.end = "end"}},
    {"k,onset,len\nAnn,2,6\n", ANN, {.duration = "len"}},
    {"k,ts\nAnn,2\n", ANN, {.duration = "6"}},
    {"k,at\nAnn,2\n", ANN, {.start = "at", .end = "at", .ends = ENDS_CLOSED, .step = "6"}},
    {"k,p,q\nAnn,2,8\n", ANN, {.start = "p", .end = "q"}},
    {"p,ts,te\nx,2,8\n", "p / x [2,8) 1", {.prob = "none"}},
    {"p,ts,te,w\nx,2,8,.5\n", "p / x [2,8) 0.5", {.prob = "w"}},
    {"k,lineage,ts,te\nAnn,B.1,2,8\n", "k,lineage / Ann,B.1 <Ann> [2,8) 1", {.id = "k"}},
    {"lineage,ts,te\nB.1,2,8\n", "lineage / B.1 [2,8) 1", {.id = "none"}},

    /* Values */
    {"x\tts\tte\tp\n1,5\t1.125\t2.375\t1\n", "x / 1,5 [1.125,2.375) 1", PLAIN},
    {"ts;te;p\n1,200;1,500;0,5\n", " /  [1.2,1.5) 0.5", PLAIN},
    {"ts;te;p\n2;8;70%\n2;8;0,5\n2;8;0.25\n2;8;1,5%\n",
     " /  [2,8) 0.7 /  [2,8) 0.5 /  [2,8) 0.25 /  [2,8) 0.015", PLAIN},
    {"ts,te,Confidence (%)\n2,8,70%\n", " /  [2,8) 0.7", PLAIN},
    {"k, ts, te, p\n Ann , 2, 8, 0.5\n", "k /  Ann  [2,8) 0.5", {.no_trim = true}},
    {"k,ts,te,p\nAnn,\" 2\",8\xC2\xA0,\"1 \"\n", ANN, PLAIN},
    {"k,ts,te\nAnn,2,NA\n", "k / Ann [2,) 1", {.nulls = {NA, 1}}},
    {"k,ts,te\nAnn,2020-01-01,2020-01-31\n", "k / Ann [2020-01-01,2020-01-31) 1", PLAIN},
    {"k,start,end\nAnn,2020-01-01,2020-01-31\n",
     "k / Ann [2020-01-01,2020-02-01) 1",
     {.ends = ENDS_CLOSED}},
    {"k,start,end\nAnn,2020-01-01,2020-01-31\n",
     "k / Ann [2020-01-01,2020-01-31) 1",
     {.ends = ENDS_HALF_OPEN}},
    {"score,ts,te\n0.5,2,8\n3,2,8\n", "score / 0.5 [2,8) 1 / 3 [2,8) 1", PLAIN},
    {"score,ts,te\n0.5,2,8\n", "score / 0.5 [2,8) 1", {.prob = "none"}},
};

START_TEST(reads_an_ordinary_file_without_a_word)
{
    struct reading reading = read_file(ORDINARY[_i].text, ORDINARY[_i].options);
    ck_assert_str_eq(reading.err.message, "");
    ck_assert_str_eq(string_of(&reading.rows), ORDINARY[_i].expected);
    ck_assert_str_eq(string_of(&reading.warnings), "");
    forget(&reading);
}
END_TEST

static const struct example BAD_ROWS[] = {
    {"k,ts,te\nAnn,2,8\nBob,3", "!3: too few cells, 2 for 3 columns, in 'Bob,3'", PLAIN},
    {"k,ts,te\nAnn,2,8\nLee, Bo,3,4\n", "!3: too many cells, 4 for 3 columns", PLAIN},
    {"ts,te,a,b\n2,8,x,y\n2,8,Lee, Bo,\n", "!3: too many cells, 5 for 4 columns", PLAIN},
    {"ts,te,k,\n2,8,Ann,\n2,8,Lee, Bo,\n", "!3: too many cells, 5 for 3 columns", PLAIN},
    {"ts;te;p\n1.200;1.500;0,5\n", "!2: the start '1.200'", PLAIN},
    {"k,T\nAnn,[2,8)\nBob,[3,4)\n", "put the period in double quotes", PLAIN},
    {"k,ts,te\n\"Ann\"x,2,8\nBob,3,4\n", "!2: broken quoting in '\"Ann\"x,2,8'", PLAIN},
    {"k,ts,te\nAnn,2,8\nk,ts,te\nBob,3,4\n", "!3: the header is repeated", PLAIN},
    {"k,ts,te\nk,ts,te\nBob,3,4\n", "!2: the header is repeated", PLAIN},
    {"ts,te\n2,8\n\xEF\xBB\xBFts,te\n", "!3: the header is repeated", PLAIN},
    {"Title\r\n\"k\nk\",ts,te\r\n\"A\nB\",2,8\r\nBob,x,4\r\n", "!6: ", PLAIN},
    {"k,ts,te\nT,,\nAnn,2,8\n", "k / !2: ", PLAIN},
    {"k,in,out\nBob,,\nAnn,2,8\n", "k / !2: ", BY_NUMBER},
    {"Bob,,\nAnn,2,8\n", "c1 / !1: ", HEADERLESS},
    {"Title\nAnn,2,8\n", "c1 / !1: too few cells", HEADERLESS},
    {"k,ts,te\nAnn,2,8\n", "leave out --no-header", HEADERLESS},
    {"from,to,in,out\nBern,Chur,2,8\n", "if column 'from' is a fact, give --start", PLAIN},
    {"ts,te,p\n2,8,70\n", "'70' in column 'p' is no probability from 0 to 1; a percentage", PLAIN},
    {"ts,te,p\n2,8,-0.1\n", "'-0.1' in column 'p' is no probability", PLAIN},
    {"ts,te,P\n2,8,Ann\n", "--prob=none", PLAIN},
    {"ts,te,p\n2,8,\"0,7\"\n", "needs a decimal point", PLAIN},
    {"ts,te,p\n2,8,\n", "the probability in column 'p' is empty", PLAIN},
    {"ts,te,p\n2,8,NA\n", "the probability in column 'p' is 'NA'", {.nulls = {NA, 1}}},
};

START_TEST(says_what_is_wrong_with_a_row)
{
    struct reading reading = read_file(BAD_ROWS[_i].text, BAD_ROWS[_i].options);
    ck_assert_str_eq(reading.err.message, "");
    assert_contains(string_of(&reading.rows), BAD_ROWS[_i].expected);
    forget(&reading);
}
END_TEST

static const struct example BAD_FILES[] = {
    {"", ": the input is empty", PLAIN},
    {"\n,,\n \n", ": the input is empty", PLAIN},
    {"Ann,2,8\nBob,3,4\n", "give --no-header", PLAIN},
    {"Ann,2,8\nBob,3,4\n", ":1: the first row looks like data", BY_NUMBER},
    {"Ann,2,3\nBob,3,4\n", ":1: the first row looks like data", BY_NUMBER},
    {"Ann,2,\nBob,3,4\n", ":1: the first row looks like data", BY_NUMBER},
    {"Ann,y2020d5,y2020d9\nBob,y2020d6,y2020d7\n",
     "give --no-header",
     {.start = "2", .end = "3", .time_format = "y%Yd%j"}},
    {"Ann,,\nBob,3,4\n", "looks like data", BY_NUMBER},
    {"Ann,2,8\n", "--no-header (--s-no-header for this input alone)", {.option_prefix = "--s-"}},
    {"Ann,2,8\n",
     "c1 to c3 is the start in 'Ann,2,8'; give --start=COL and --end=COL",
     {.no_header = true}},
    {"Title\nk,in,out\nT,2,8\n", ":2: cannot tell which column is the start among 'k', 'in', 'out'",
     PLAIN},
    {"k;in;out\nAnn;2;8\n",
     "the end among 'k', 'in', 'out'; give --end=COL or --duration",
     {.start = "in"}},
    {"k~ts~te\nAnn~2~8\n", "give the delimiter with -t", PLAIN},
    {"Ann,2,8\nk,ts,te\nBob,3,4\n", ":1: 'Ann,2,8' looks like data, but stands above", PLAIN},
    {"Ann,2,\nk,ts,te\nBob,3,4\n", ":1: 'Ann,2,' looks like data", PLAIN},
    {"\"k\",\"ts\",\"te\"\n\"1\",\"Ann\",2,8\n\"2\",\"Bob\",3,\n", "col.names=NA", PLAIN},
    {"\"k,ts,te\nAnn,2,8\n", ":1: the header '\"k,ts,te' has broken quoting", PLAIN},
    {"from,to,start,end\n", "both 'from' (column 1) and 'start' (column 3) could be the start",
     PLAIN},
    {"start,end,stop\n", "could be the end; choose with --end=COL", PLAIN},
    {"Start,Start Time,End Date,End Time\n", "'Start' (column 1) and 'Start Time'", PLAIN},
    {"ts,ts,te\n", "could be the start", PLAIN},
    {"T,period\n", "--period=COL", PLAIN},
    {"ts,te,prob,Confidence\n", "could be the probability; choose with --prob=COL", PLAIN},
    {"ts,te,Confidence (%)\n2,8,0.5\n", "named as percentages", PLAIN},
    {"ts,te\n01/02/2020,03/04/2020\n", "--time-format", PLAIN},
};

START_TEST(refuses_a_file_and_names_the_way_out)
{
    struct reading reading = read_file(BAD_FILES[_i].text, BAD_FILES[_i].options);
    assert_contains(reading.err.message, BAD_FILES[_i].expected);
    ck_assert_mem_eq(reading.err.message, LABEL, strlen(LABEL));
    ck_assert_int_eq(reading.err.kind, ERROR_INPUT);
    forget(&reading);
}
END_TEST

static const struct example BAD_OPTIONS[] = {
    {"k,onset,offset\nAnn,2,8\n", "no column 'onzet'; the nearest is 'onset'", {.start = "onzet"}},
    {"Title\nk;in;out\nAnn;2;8\n", "'k', 'in', 'out'", {.start = "a", .end = "b"}},
    {"k,ts,te\n", "--prob: ", {.prob = "w"}},
    {"k,ts,te\n", "--id: ", {.id = "4"}},
    {"k,ts,te\n", "given for the interval too", {.start = "ts", .prob = "ts"}},
    {"k,ts,te\n", "--period is the whole interval", {.start = "ts", .period = "k"}},
    {"k,ts,te\n", "--end and --duration", {.end = "te", .duration = "3"}},
    {"Ann,2,8\n", "give --no-header", {.start = "c2", .end = "c3"}},
};

START_TEST(refuses_an_option_as_bad_usage)
{
    struct reading reading = read_file(BAD_OPTIONS[_i].text, BAD_OPTIONS[_i].options);
    assert_contains(reading.err.message, BAD_OPTIONS[_i].expected);
    assert_contains(reading.err.message, LABEL);
    ck_assert_int_eq(reading.err.kind, ERROR_USAGE);
    forget(&reading);
}
END_TEST

static const struct example WARNINGS[] = {
    {"Start Date,End Date\n2020-01-01,2020-01-31\n2020-02-01,\n", "--half-open to silence", PLAIN},
    {"start,end\n2020-01-01,2020-01-31\n", "give --closed", {.zone = "+01:00"}},
    {"ts,te,score\n2,8,0.5\n3,4,\n", "give --prob=score to use them, or --prob=none", PLAIN},
    {"ts;te;Match Score;conf\n2;8;0,5;0,5\n", "--prob='Match Score'", PLAIN},
    {"ts,te,score,conf\n2,8,7,0.5\n", "--prob=conf", PLAIN},
    {"k,λ,T,p\nAnn,a1,\"[2,8)\",0.7\n", "'λ' is read as the rows' lineage formulas", PLAIN},
};

START_TEST(warns_once)
{
    struct reading reading = read_file(WARNINGS[_i].text, WARNINGS[_i].options);
    const char *warnings = string_of(&reading.warnings);
    assert_contains(warnings, WARNINGS[_i].expected);
    ck_assert_str_eq(strchr(warnings, '\n'), "\n");
    forget(&reading);
}
END_TEST

static const struct {
    const char *text;
    char mark;
} MARKS[] = {
    {"x,ts,te\n\"1,5\",2,8\n", '.'},     {"x;ts;te\n1,234;2;8\n", ','},
    {"x;ts;te;p\n1,234;2;8;0.5\n", '.'}, {"x\tts\tte\n1,234\t2\t8\n", '.'},
    {"x\tts\tte\n1,25\t2\t8\n", ','},    {"x\tts\tte\tp\n1,234\t2\t8\t0,125\n", ','},
};

START_TEST(tells_decimal_commas_from_thousands)
{
    struct reading reading = read_file(MARKS[_i].text, (struct input_options){0});
    ck_assert_int_eq(reading.decimal_mark, MARKS[_i].mark);
    forget(&reading);
}
END_TEST

static struct reading read_repeated(const char *head, const char *unit, size_t times,
                                    const char *tail)
{
    struct buffer text = {0};
    buffer_append(&text, text_of(head));
    for (size_t i = 0; i < times; i++)
        buffer_append(&text, text_of(unit));
    buffer_append(&text, text_of(tail));
    struct reading reading = read_file(string_of(&text), (struct input_options){0});
    buffer_free(&text);
    return reading;
}

START_TEST(refuses_a_late_value_in_a_dropped_column)
{
    struct reading reading =
        read_repeated("k,ts,te,\n", "a key of a fair length, 2, 8,\n", 40000, "Bob,3,4,late\n");
    const char *last = strrchr(string_of(&reading.rows), '/');
    assert_contains(last, "!40002: column 4 holds 'late'");
    forget(&reading);
}
END_TEST

START_TEST(takes_no_bar_from_a_lineage_past_the_column_limit)
{
    struct reading reading = read_repeated("lineage,ts,te\n", "a|", COLUMN_LIMIT + 1, "a,2,8\n");
    ck_assert_int_eq(reading.delimiter, ',');
    forget(&reading);
}
END_TEST

START_TEST(skips_any_number_of_comments)
{
    struct reading reading = read_repeated("", "# a note, 2020\n", 2000, "k,ts,te\nAnn,2,8\n");
    ck_assert_str_eq(string_of(&reading.rows), ANN);
    forget(&reading);
}
END_TEST

START_TEST(reads_a_row_longer_than_the_sample)
{
    struct reading reading = read_repeated("ts;te;k\n2;8;", "x,", SAMPLE_SIZE, "\n");
    assert_contains(string_of(&reading.rows) + 2 * (size_t)SAMPLE_SIZE, "x, [2,8) 1");
    forget(&reading);
}
END_TEST

START_TEST(refuses_a_header_past_a_limit)
{
    struct reading reading = read_repeated("ts,te", ",x", SAMPLE_SIZE, "\n");
    assert_contains(reading.err.message, "768");
    reading = read_repeated("ts,te,", "x", SAMPLE_SIZE, "\n");
    assert_contains(reading.err.message, "does not end within the first MiB");
}
END_TEST

START_TEST(explains_every_guess)
{
    struct reading reading = read_file("Title\nk;Start;out;prob;\nAnn;2;8;0,5;\n",
                                       (struct input_options){.end = "out", .nulls = {NA, 1}});
    const char *lines = string_of(&reading.explanation);
    assert_contains(lines, "semicolon (detected)");
    assert_contains(lines, "line 2, and what is above is skipped; 4 columns, without 1 empty");
    assert_contains(lines, "  start:       'Start' (column 2, detected)\n");
    assert_contains(lines, "  end:         'out' (column 3, given)\n");
    assert_contains(lines, "  probability: 'prob' (column 4, detected)\n");
    assert_contains(lines, "  facts:       'k'\n");
    assert_contains(lines, "an empty cell, 'NA'\n");
    forget(&reading);
}
END_TEST

static const char *const STEMS[][2] = {{"a.csv", "a"},  {"a.b.TSV.GZ", "a.b"}, {"a.gz", "a"},
                                       {"a", "a"},      {"a.2020", "a.2020"},  {"a.v2.gz", "a.v2"},
                                       {".csv", ".csv"}};

START_TEST(names_the_relation_by_the_stem)
{
    char folder[] = "/tmp/tpjoin.test.XXXXXX";
    char path[64];
    struct error err;
    ck_assert_ptr_nonnull(mkdtemp(folder));
    ck_assert_int_gt(snprintf(path, sizeof path, "%s/%s", folder, STEMS[_i][0]), 0);
    ck_assert_int_eq(symlink("/dev/null", path), 0);
    const struct input_options options = {.path = path};
    const struct warnings warnings = {0};
    struct input *input = input_open(&options, &warnings, &err);
    ck_assert(unlink(path) == 0 && rmdir(folder) == 0);
    ck_assert_str_eq(input_layout(input)->schema.relation, STEMS[_i][1]);
    input_close(input);
}
END_TEST

void unit_add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, reads_an_ordinary_file_without_a_word, 0, COUNT_OF(ORDINARY));
    tcase_add_loop_test(tests, says_what_is_wrong_with_a_row, 0, COUNT_OF(BAD_ROWS));
    tcase_add_loop_test(tests, refuses_a_file_and_names_the_way_out, 0, COUNT_OF(BAD_FILES));
    tcase_add_loop_test(tests, refuses_an_option_as_bad_usage, 0, COUNT_OF(BAD_OPTIONS));
    tcase_add_loop_test(tests, warns_once, 0, COUNT_OF(WARNINGS));
    tcase_add_loop_test(tests, tells_decimal_commas_from_thousands, 0, COUNT_OF(MARKS));
    tcase_add_test(tests, refuses_a_late_value_in_a_dropped_column);
    tcase_add_test(tests, takes_no_bar_from_a_lineage_past_the_column_limit);
    tcase_add_test(tests, skips_any_number_of_comments);
    tcase_add_test(tests, reads_a_row_longer_than_the_sample);
    tcase_add_test(tests, refuses_a_header_past_a_limit);
    tcase_add_test(tests, explains_every_guess);
    tcase_add_loop_test(tests, names_the_relation_by_the_stem, 0, COUNT_OF(STEMS));
}
