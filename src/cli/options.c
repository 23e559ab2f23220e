/* The table of options, and getopt_long over it.
 *
 * This file only learns which options were given, with which words. What the words mean is for
 * command.c and inputs.c, which can then look at the options in any order. */
#include "cli/options.h"

#include "base/buffer.h"

#include <getopt.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

#pragma GCC diagnostic ignored "-Wmissing-field-initializers" /* generation 0 goes unsaid */

static const struct option_entry table[OPTIONS] = {
    [OPTION_USING] = {"using", 'k', "=COL[,COL]", GROUP_COMPUTE,
                      "columns to match on; RCOL=SCOL if the names differ"},
    [OPTION_ON] = {"on", 'e', "=EXPR", GROUP_COMPUTE,
                   "any condition, as in SQL; 'true' for time alone"},
    [OPTION_NO_KEY_WARNING] = {"no-key-warning", 0, "", GROUP_COMPUTE,
                               "do not warn if keys or ranges of time do not meet"},
    [OPTION_JOIN] = {"join", 'j', "=TYPE", GROUP_COMPUTE,
                     "left (default), inner, right, full, anti or semi"},
    [OPTION_WHOLE] = {"whole", 0, "", GROUP_COMPUTE,
                      "in a semi or anti join, keep or drop whole rows", 1},
    [OPTION_WINDOWS] = {"windows", 0, "[=uon]", GROUP_COMPUTE,
                        "list R's unmatched, overlapping, negating windows"},
    [OPTION_SET] = {"set", 0, "=OP", GROUP_COMPUTE, "set operation: union, intersect or except"},
    [OPTION_PROJECT] = {"project", 0, "=COLS", GROUP_COMPUTE,
                        "keep these columns and merge equal rows"},
    [OPTION_CHECK] = {"check", 0, "", GROUP_COMPUTE, "report bad rows and overlapping duplicates"},

    [OPTION_MERGE] = {"merge", 0, "[=GAP]", GROUP_SUMMARY,
                      "fuse rows at most GAP apart into episodes", 1},
    [OPTION_COUNT] = {"count", 0, "", GROUP_SUMMARY, "the expected number of rows", 1},
    [OPTION_SUM] = {"sum", 0, "=COL", GROUP_SUMMARY, "the expected sum of COL; may repeat", 1},
    [OPTION_AT_LEAST] = {"at-least", 0, "=N", GROUP_SUMMARY,
                         "p is the chance that N or more rows are true", 1},
    [OPTION_TOTAL] = {"total", 0, "[=UNIT]", GROUP_SUMMARY,
                      "add up the lengths, in a unit from ns to w", 1},
    [OPTION_EVERY] = {"every", 0, "=LENGTH", GROUP_SUMMARY,
                      "give the totals for each bucket, such as 1d", 1},

    [OPTION_START] = {"start", 0, "=COL", GROUP_INPUT,
                      "the start, or DATE+TIME (default: ts, start, ...)"},
    [OPTION_END] = {"end", 0, "=COL", GROUP_INPUT, "its end, exclusive (default: te, end, ...)"},
    [OPTION_PERIOD] = {"period", 0, "=COL", GROUP_INPUT,
                       "one column holds the interval, such as [2,8)"},
    [OPTION_DURATION] = {"duration", 0, "=COL|LENGTH", GROUP_INPUT,
                         "the interval's length, such as 30 or 15m"},
    [OPTION_CLOSED] = {"closed", 0, "[=STEP]", GROUP_INPUT,
                       "ends are inclusive: add STEP (default: 1 or a day)"},
    [OPTION_HALF_OPEN] = {"half-open", 0, "", GROUP_INPUT,
                          "ends are exclusive (default); silences warnings"},
    [OPTION_PROB] = {"prob", 0, "=COL|none", GROUP_INPUT,
                     "the probability (default: p, prob, ..., or 1)"},
    [OPTION_ID] = {"id", 0, "=COL|none", GROUP_INPUT,
                   "name rows in the lineage by COL, not by number"},
    [OPTION_EXCLUSIVE] = {"exclusive", 0, "=COLS", GROUP_INPUT,
                          "at most one of the rows with equal COLS is true", 1},
    [OPTION_NAME] = {"name", 0, "=NAME", GROUP_INPUT,
                     "the input's name in the lineage and in EXPR"},
    [OPTION_DELIMITER] = {"delimiter", 't', "=CHAR", GROUP_INPUT,
                          "a character, 'tab' or 'blank' (default: detected)"},
    [OPTION_NO_HEADER] = {"no-header", 0, "", GROUP_INPUT,
                          "the first row is data; columns are c1, c2, ..."},
    [OPTION_ENCODING] = {"encoding", 0, "=NAME", GROUP_INPUT,
                         "such as latin1 or UTF-16 (default: detected)"},
    [OPTION_TIME_FORMAT] = {"time-format", 0, "=FORMAT", GROUP_INPUT,
                            "such as %d/%m/%Y, unix-ms, excel or number"},
    [OPTION_TZ] = {"tz", 0, "=ZONE", GROUP_INPUT, "the zone of times that have no offset"},
    [OPTION_NULL] = {"null", 0, "=TEXT", GROUP_INPUT, "a spelling of NULL and of an open end"},
    [OPTION_NO_TRIM] = {"no-trim", 0, "", GROUP_INPUT, "keep the spaces and tabs around cells"},
    [OPTION_ALWAYS] = {"always", 0, "", GROUP_INPUT, "there are no times: every row always holds",
                       1},
    [OPTION_AT] = {"at", 0, "=COL", GROUP_INPUT, "each row is an instant (default: at)", 1},
    [OPTION_UNTIL_NEXT] = {"until-next", 0, "=COLS", GROUP_INPUT,
                           "a row holds until the next one with equal COLS", 1},
    [OPTION_WHERE] = {"where", 0, "=EXPR", GROUP_INPUT, "keep the rows for which EXPR is true", 1},
    [OPTION_PAD] = {"pad", 0, "=BEFORE[,AFTER]", GROUP_INPUT, "widen each row by these lengths", 1},
    [OPTION_DURING] = {"during", 0, "=FROM,UNTIL", GROUP_INPUT, "cut each row to this interval", 1},
    [OPTION_KEEP_TIMES] = {"keep-times", 0, "", GROUP_INPUT,
                           "the columns of the times stay facts too", 1},

    [OPTION_OUTPUT] = {"output", 'o', "=FILE", GROUP_OUTPUT,
                       "write FILE whole or not at all; .gz compresses"},
    [OPTION_FORMAT] = {"format", 'f', "=FORMAT", GROUP_OUTPUT,
                       "csv, tsv, jsonl, table, excel or svg"},
    [OPTION_OUTPUT_TZ] = {"output-tz", 0, "=ZONE", GROUP_OUTPUT,
                          "print zoned times on this zone's clock", 1},
    [OPTION_LINEAGE] = {"lineage", 0, "=STYLE", GROUP_OUTPUT,
                        "ascii (default), unicode, weighted or none"},
    [OPTION_MIN_P] = {"min-p", 0, "=P", GROUP_OUTPUT,
                      "keep the rows whose probability p is at least P"},
    [OPTION_KEEP_ZERO] = {"keep-zero", 0, "", GROUP_OUTPUT, "print impossible rows too (p = 0)"},
    [OPTION_PRECISION] = {"precision", 0, "=N", GROUP_OUTPUT,
                          "round p to N significant digits (default: 12)"},
    [OPTION_APPROX] = {"approx", 0, "=EPS", GROUP_OUTPUT,
                       "estimate p to within EPS where exact is too costly"},
    [OPTION_REJECTS] = {"rejects", 0, "=FILE", GROUP_OUTPUT, "set bad rows aside in FILE; go on"},

    [OPTION_BUFFER_SIZE] = {"buffer-size", 'S', "=SIZE", GROUP_RUNNING,
                            "memory for sorting, such as 512M"},
    [OPTION_TEMPORARY_DIRECTORY] = {"temporary-directory", 'T', "=DIR", GROUP_RUNNING,
                                    "where to spill rows (default: $TMPDIR or /tmp)"},
    [OPTION_PARALLEL] = {"parallel", 0, "=N", GROUP_RUNNING, "use up to N threads"},
    [OPTION_SHARD] = {"shard", 0, "=I/N", GROUP_RUNNING, "compute only part I of N of the result"},
    [OPTION_SHARD_BY] = {"shard-by", 0, "=key|row", GROUP_RUNNING,
                         "what divides the parts: key (default) or row"},
    [OPTION_SHUFFLE] = {"shuffle", 0, "=DIR", GROUP_RUNNING,
                        "the parts get their rows from map tasks, in DIR", 1},
    [OPTION_STEP] = {"step", 0, "=STEP", GROUP_RUNNING,
                     "prepare them: plan:N, each map:I, then audit", 1},
    [OPTION_EXPLAIN] = {"explain", 0, "", GROUP_RUNNING,
                        "show how the inputs would be read and joined"},
    [OPTION_STATS] = {"stats", 0, "[=text|json]", GROUP_RUNNING,
                      "print counts, times and memory to standard error"},
    [OPTION_PROGRESS] = {"progress", 0, "[=WHEN]", GROUP_RUNNING,
                         "show progress: auto (default), always or never"},
    [OPTION_HELP] = {"help", 'h', "", GROUP_RUNNING, "print this help"},
    [OPTION_VERSION] = {"version", 0, "", GROUP_RUNNING, "print the version"},
};

const struct option_entry *option_entry(enum option_id id)
{
    return &table[id];
}

const char *scope_prefix(enum scope scope)
{
    return scope == SCOPE_R ? "--r-" : scope == SCOPE_S ? "--s-" : "--";
}

struct spelling argument_name(const struct argument *argument)
{
    struct spelling name;
    (void)snprintf(name.text, sizeof name.text, "%s%s", scope_prefix(argument->scope),
                   table[argument->id].name);
    return name;
}

const struct argument *arguments_last(const struct arguments *arguments, enum option_id id,
                                      enum scope scope)
{
    for (size_t i = arguments->count; i-- > 0;)
        if (arguments->items[i].id == id && arguments->items[i].scope == scope)
            return &arguments->items[i];
    return NULL;
}

const char *arguments_value(const struct arguments *arguments, enum option_id id, enum scope scope)
{
    const struct argument *last = arguments_last(arguments, id, scope);
    last = last ? last : arguments_last(arguments, id, SCOPE_BOTH);
    return !last ? NULL : last->value ? last->value : "";
}

/* getopt_long returns a letter, CODE_OPERAND, or CODE_LONG + id * SCOPES + scope. */
enum { CODE_OPERAND = 1, CODE_LONG = 256 };

struct getopt_tables {
    char letters[sizeof "-:" + 2 * (size_t)OPTIONS];
    struct option longs[OPTIONS * SCOPES + 1];
    struct spelling names[OPTIONS * SCOPES];
};

static int argument_need(const struct option_entry *entry)
{
    if (entry->value[0] == '=')
        return required_argument;
    return entry->value[0] == '[' ? optional_argument : no_argument;
}

/* The tables must start zeroed. */
static void make_getopt_tables(struct getopt_tables *tables)
{
    /* '-' hands over operands in place, whatever POSIXLY_CORRECT says; ':' keeps getopt quiet. */
    char *letter = stpcpy(tables->letters, "-:");
    size_t count = 0;
    for (enum option_id id = 0; id < OPTIONS; id++) {
        int need = argument_need(&table[id]);
        if (table[id].letter) {
            *letter++ = table[id].letter;
            if (need == required_argument)
                *letter++ = ':';
        }
        enum scope first = table[id].group == GROUP_INPUT ? SCOPE_R : SCOPE_BOTH;
        for (enum scope scope = first; scope < SCOPES; scope++, count++) {
            tables->names[count] = argument_name(&(struct argument){id, scope, NULL});
            tables->longs[count] = (struct option){tables->names[count].text + strlen("--"), need,
                                                   NULL, (int)(CODE_LONG + id * SCOPES + scope)};
        }
    }
}

static struct argument argument_of_code(int code, const char *value)
{
    if (code >= CODE_LONG) {
        unsigned index = (unsigned)(code - CODE_LONG);
        return (struct argument){index / SCOPES, index % SCOPES, value};
    }
    enum option_id id = 0;
    while (id < OPTIONS && table[id].letter != code)
        id++;
    return (struct argument){id, SCOPE_BOTH, value};
}

/* getopt_long calls an abbreviation ambiguous as soon as a new option fits it too. This gives the
 * option that it stood for before, or NULL. `word` starts with "--". */
static const struct option *oldest_match(const struct getopt_tables *tables, const char *word)
{
    const struct option *match = NULL;
    unsigned oldest = UINT_MAX;
    for (size_t i = 0; tables->longs[i].name; i++) {
        unsigned generation = table[argument_of_code(tables->longs[i].val, NULL).id].generation;
        if (strncmp(tables->names[i].text, word, strcspn(word, "=")) != 0 || generation > oldest)
            continue;
        match = generation < oldest ? &tables->longs[i] : NULL;
        oldest = generation;
    }
    return match;
}

static int next_option(const struct getopt_tables *tables, int argc, char **argv)
{
    int code = getopt_long(argc, argv, tables->letters, tables->longs, NULL);
    const struct option *meant =
        code == '?' && optopt == 0 ? oldest_match(tables, argv[optind - 1]) : NULL;
    if (!meant)
        return code;
    optind--;
    return getopt_long(argc, argv, tables->letters, (struct option[]){*meant, {0}}, NULL);
}

/* `word` starts with "--" and is the start of no option's name, or of several. */
static bool refuse_long_option(const struct getopt_tables *tables, const char *word,
                               struct error *err)
{
    struct text given = {word, strcspn(word, "=")};
    struct buffer matches = {0};
    for (size_t i = 0; tables->longs[i].name && given.len > strlen("--"); i++)
        if (strncmp(tables->names[i].text, given.ptr, given.len) == 0)
            buffer_printf(&matches, "%s%s", matches.len ? " or " : "", tables->names[i].text);
    if (matches.len && !matches.failed)
        error_set(err, ERROR_USAGE, "the option '%s' is ambiguous; write %.*s", show(given).text,
                  TEXT_ARGS(buffer_text(&matches)));
    else
        error_set(err, ERROR_USAGE, "unknown option '%s'; --help lists the options",
                  show(given).text);
    buffer_free(&matches);
    return false;
}

/* Explains getopt_long's ':' or '?' for `word`. */
static bool refuse_option(const struct getopt_tables *tables, int code, const char *word,
                          struct error *err)
{
    if (optopt == 0)
        return refuse_long_option(tables, word, err);
    if (code == '?' && optopt < CODE_LONG)
        return fail_usage(err, "unknown option '-%s'; --help lists the options",
                          show((struct text){&(char){(char)optopt}, 1}).text);
    struct argument meant = argument_of_code(optopt, NULL);
    struct spelling name = argument_name(&meant);
    if (code == '?')
        return fail_usage(err, "%s takes no value; write it alone", name.text);
    if (optopt < CODE_LONG)
        return fail_usage(err, "-%c needs a value; write -%c %s", optopt, optopt,
                          table[meant.id].value + strlen("="));
    return fail_usage(err, "%s needs a value; write %s%s", name.text, name.text,
                      table[meant.id].value);
}

/* To getopt, -o=FILE names a file that starts with '='. `word` is the last that it has taken. */
static bool check_no_equals_sign(const struct argument *argument, const char *word,
                                 struct error *err)
{
    const char *value = argument->value;
    if (!value || value == word || value[0] != '=' || value[1] == '\0')
        return true;
    return fail_usage(err, "-%c takes its value without '='; write -%c %s",
                      table[argument->id].letter, table[argument->id].letter,
                      show(text_of(value + 1)).text);
}

bool arguments_read(struct arguments *arguments, int argc, char **argv, struct error *err)
{
    /* A word holds one argument: only -h has no value, and it ends the reading. */
    *arguments = (struct arguments){calloc((size_t)argc + 1, sizeof(struct argument)), 0};
    if (!arguments->items)
        return fail_memory(err);
    struct getopt_tables tables = {0};
    make_getopt_tables(&tables);
    optind = 0; /* starts afresh */
    int code = 0;
    while ((code = next_option(&tables, argc, argv)) != -1) {
        if (code == '?' || code == ':')
            return refuse_option(&tables, code, argv[optind - 1], err);
        struct argument argument = argument_of_code(code, optarg);
        if (code < CODE_LONG && !check_no_equals_sign(&argument, argv[optind - 1], err))
            return false;
        arguments->items[arguments->count++] = argument;
        if (argument.id == OPTION_HELP || argument.id == OPTION_VERSION)
            return true;
    }
    for (int i = optind; i < argc; i++) /* what follows "--" */
        arguments->items[arguments->count++] = argument_of_code(CODE_OPERAND, argv[i]);
    return true;
}
