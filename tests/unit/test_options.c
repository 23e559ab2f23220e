/* The command line, the machine's limits and the progress bar. */
#include "cli/bar.h"
#include "cli/command.h"
#include "cli/machine.h"
#include "output/catalog.h"

#include "unit.h"

#include <ftw.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

/* Check runs each test in a process of its own, inside a fresh `folder`. */
static struct command command;
static struct error err;
static char folder[] = "/tmp/tpjoin-options-XXXXXX";

static void enter_folder(void)
{
    ck_assert(mkdtemp(folder) && chdir(folder) == 0);
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk)
{
    (void)status, (void)type, (void)walk;
    return remove(path);
}

static void leave_folder(void)
{
    command_free(&command);
    ck_assert(chdir("/") == 0 && nftw(folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS) == 0);
}

static void put_file(const char *path, const char *content)
{
    char parent[PATH_MAX];
    for (const char *slash = path; (slash = strchr(slash + 1, '/'));) {
        *(char *)mempcpy(parent, path, (size_t)(slash - path)) = '\0';
        mkdir(parent, S_IRWXU);
    }
    FILE *file = fopen(path, "w");
    ck_assert(file && fputs(content, file) >= 0 && fclose(file) == 0);
}

/* Single spaces part the words. */
static bool try_parse(const char *line)
{
    static char words[1000];
    char *argv[100];
    int argc = 0;
    ck_assert_int_gt(snprintf(words, sizeof words, "tpjoin%s%s", *line ? " " : "", line), 0);
    for (char *rest = words; rest;)
        argv[argc++] = strsep(&rest, " ");
    argv[argc] = NULL;
    command_free(&command);
    return command_parse(&command, argc, argv, &err);
}

static const struct job *parse(const char *line)
{
    ck_assert_msg(try_parse(line), "%s: %s", line, err.message);
    return &command.job;
}

static void assert_refused(const char *line, const char *saying)
{
    ck_assert_msg(!try_parse(line), "accepted: %s", line);
    ck_assert_int_eq(err.kind, ERROR_USAGE);
    assert_contains(err.message, saying);
}

START_TEST(defaults)
{
    setenv("TMPDIR", "", 1);
    const struct job *job = parse("a b");
    ck_assert(command.action == ACTION_RUN && strcmp(job->operation->choice, "left") == 0);
    ck_assert(command.stats == STATS_NONE && command.progress == PROGRESS_AUTO);
    ck_assert(job->notation == NOTATION_ASCII && !job->format);
    ck_assert(job->precision == 12 && job->shard.count == 0);
    ck_assert(job->threads >= 1 && job->threads <= 8 && job->memory <= (size_t)2 << 30);
    ck_assert_str_eq(job->temporary_directory, "/tmp");
    ck_assert_str_eq(job->inputs[SIDE_S].option_prefix, "--s-");
    setenv("TMPDIR", "/x", 1);
    ck_assert_str_eq(parse("a b")->temporary_directory, "/x");
    ck_assert_str_eq(parse("a b -T /y")->temporary_directory, "/y");
    ck_assert_str_eq(parse("a a")->inputs[SIDE_S].option_prefix, "--");
}

START_TEST(operands_and_lists_keep_their_order)
{
    setenv("POSIXLY_CORRECT", "1", 1);
    const struct job *job = parse("- -kx,y -e true --using=z --on false -- -b");
    ck_assert(job->input_count == 2 && job->using.count == 2 && job->on.count == 2);
    ck_assert_str_eq(job->inputs[SIDE_R].path, "-");
    ck_assert_str_eq(job->inputs[SIDE_S].path, "-b");
    assert_text(job->using.items[0], "x,y");
    assert_text(job->using.items[1], "z");
    assert_text(job->on.items[1], "false");
    ck_assert(try_parse("-hhhhhhhh --nonsense") && command.action == ACTION_HELP);
    ck_assert(try_parse("-j wrong --vers") && command.action == ACTION_VERSION);
}

START_TEST(choices)
{
    static const char *const chosen[][3] = {
        {"-j anti -j left a b", "join", "left"},
        {"-j inner a b", "join", "inner"},
        {"-j right a b", "join", "right"},
        {"--join=full a b", "join", "full"},
        {"-j ANTI a b", "join", "anti"},
        {"-j semi a b", "join", "semi"},
        {"--windows a b", "windows"},
        {"--set=union a b", "set", "union"},
        {"--set=except a b", "set", "except"},
        {"--set=intersect a b", "set", "intersect"},
        {"--project= a", "project"},
        {"--check a b c", "check"},
    };
    for (size_t i = 0; i < COUNT_OF(chosen); i++) {
        const struct operation *operation = parse(chosen[i][0])->operation;
        ck_assert_str_eq(operation->option, chosen[i][1]);
        ck_assert_pstr_eq(operation->choice, chosen[i][2]);
    }
    ck_assert(parse("-f csv a b")->format == &csv_format);
    ck_assert(parse("-f tsv a b")->format == &tsv_format);
    ck_assert(parse("-f jsonl a b")->format == &jsonl_format);
    ck_assert(parse("-f table a b")->format == &table_format);
    ck_assert(parse("-f excel a b")->format == &excel_format);
    ck_assert(parse("-f svg a b")->format == &svg_format);
    ck_assert(parse("--lineage=unicode a b")->notation == NOTATION_UNICODE);
    ck_assert(parse("--lineage=weighted a b")->notation == NOTATION_WEIGHTED);
    ck_assert(parse("--lineage=none a b")->notation == NOTATION_NONE);
    ck_assert(parse("--windows a b")->wanted_kinds == 7);
    ck_assert(parse("--windows=Nu a b")->wanted_kinds == (WINDOW_UNMATCHED | WINDOW_NEGATING));
    parse("--stats --progress a b");
    ck_assert(command.stats == STATS_TEXT && command.progress == PROGRESS_ALWAYS);
    parse("--stats=json --progress=never a b");
    ck_assert(command.stats == STATS_JSON && command.progress == PROGRESS_NEVER);
}

START_TEST(every_operation_is_one_that_the_stages_can_run)
{
    unsigned needed = ROLE(FACT) | ROLE(START) | ROLE(END);
    for (const struct operation *entry = operations; entry->option; entry++) {
        if (!operation_has_rows(entry))
            continue;
        ck_assert_msg((entry->roles & needed) == needed, "--%s lacks a column", entry->option);
        ck_assert_msg(!entry->kinds[SIDE_S] ||
                          (operation_is_join(entry) && entry->roles & ROLE(FACT_OF_S)),
                      "--%s has a pass of S, but no θ or none of its facts", entry->option);
    }
}

/* The option that asks for an operation, and a space. */
static void append_request(struct buffer *line, const struct operation *operation)
{
    bool has_value = operation->choice || operation->matching == MATCH_PROJECTED;
    buffer_printf(line, "--%s%s%s ", operation->option, has_value ? "=" : "",
                  operation->choice ? operation->choice : "");
}

START_TEST(the_options_of_two_operations_exclude_each_other)
{
    struct buffer line = {0};
    for (const struct operation *a = operations; a->option; a++)
        for (const struct operation *b = operations; b->option; b++) {
            if (strcmp(a->option, b->option) == 0)
                continue;
            buffer_clear(&line);
            append_request(&line, a);
            append_request(&line, b);
            buffer_printf(&line, "%s%c", b->inputs == 1 ? "a" : "a b", '\0');
            assert_refused(line.data, "does not go with");
        }
    buffer_free(&line);
}

START_TEST(numbers)
{
    ck_assert_uint_eq(parse("-S 64 a b")->memory, 65536);
    ck_assert_uint_eq(parse("-S 65537b a b")->memory, 65537);
    ck_assert_uint_eq(parse("-S 256k a b")->memory, 256 << 10);
    ck_assert_uint_eq(parse("-S16M a b")->memory, 16 << 20);
    ck_assert_uint_eq(parse("-S 5G a b")->memory, (size_t)5 << 30);
    ck_assert_uint_eq(parse("-S 1T a b")->memory, (size_t)1 << 40);
    ck_assert_uint_eq(parse("-S 50% a b")->memory, machine_memory("") / 100 * 50);
    const struct job *job =
        parse("--min-p=25% --approx=1e-2 --precision=17 --parallel=3 --shard=2/5 --shard-by=row "
              "--keep-zero --explain a b");
    ck_assert(job->min_p == 0.25 && job->epsilon == 0.01 && job->precision == 17);
    ck_assert(job->threads == 3 && job->shard.index == 1 && job->shard.count == 5 &&
              job->shard_by_row);
    ck_assert(job->keep_zero && job->explain);
}

START_TEST(a_side_wins_in_any_order)
{
    const struct input_options *in =
        parse("--r-start=x --start=y --end=z --s-period=T --s-half-open --closed=1d -t tab "
              "--s-delimiter=; --r-null=- --null=NA --r-no-header --s-no-trim a b")
            ->inputs;
    ck_assert_str_eq(in[0].start, "x");
    ck_assert_str_eq(in[0].end, "z");
    ck_assert_str_eq(in[0].step, "1d");
    ck_assert_str_eq(in[1].period, "T");
    ck_assert(!in[0].period && !in[1].start && !in[1].end && !in[1].step);
    ck_assert(in[0].ends == ENDS_CLOSED && in[1].ends == ENDS_HALF_OPEN);
    ck_assert(in[0].delimiter == '\t' && in[1].delimiter == ';');
    ck_assert(in[0].no_header && !in[1].no_header && !in[0].no_trim && in[1].no_trim);
    ck_assert(in[0].nulls.count == 2 && in[1].nulls.count == 1);
    assert_text(in[0].nulls.items[1], "-");
    assert_text(in[1].nulls.items[0], "NA");

    in = parse("--r-duration=5 --end=e a b")->inputs;
    ck_assert(!in[0].end && in[0].duration && in[1].end && !in[1].duration);
    in = parse("--check --prob=q --id=i --name=n --encoding=e --time-format=f --tz=z -t\\t a b c")
             ->inputs +
         2;
    ck_assert(*in->prob == 'q' && *in->id == 'i' && *in->name == 'n' && *in->encoding == 'e');
    ck_assert(*in->time_format == 'f' && *in->zone == 'z' && in->delimiter == '\t');
}

START_TEST(refusals)
{
    static const char *const cases[][2] = {
        {"--bogus=1 a b", "unknown option '--bogus'"},
        {"a b -x", "unknown option '-x'"},
        {"a b -\xC3\xA9", "unknown option '-\\xc3'"},
        {"--r-output=x a b", "unknown option '--r-output'"},
        {"--sta a b", "--start or --stats"},
        {"a b -k", "-k needs a value"},
        {"a b --s-tz", "--s-tz=ZONE"},
        {"--check=yes a", "--check takes no value"},
        {"--start= a b", "--start has an empty value"},
        {"a ", "name is empty"},
        {"-j outer a b", "left, inner, right, full, anti or semi"},
        {"--windows=ux a b", "'ux'"},
        {"-S 63 a b", "64K"},
        {"-S 1.5G a b", "'1.5G' is not a size"},
        {"-S -1 a b", "not a size"},
        {"-S 1MB a b", "not a size"},
        {"-S 18446744073709617152b a b", "give less"},
        {"-S 16777217T a b", "give less"},
        {"--parallel=0 a b", "from 1 to"},
        {"--parallel=4294967297 a b", "from 1 to"},
        {"--precision=18 a b", "from 1 to 17"},
        {"--precision=3x a b", "'3x'"},
        {"--min-p=1.5 a b", "from 0 to 1"},
        {"--min-p=nan a b", "from 0 to 1"},
        {"--approx=0 a b", "above 0"},
        {"--shard=0/2 a b", "I/N"},
        {"--shard=3/2 a b", "I/N"},
        {"--shard=1 a b", "I/N"},
        {"--shard=1/4294967296 a b", "I/N"},
        {"-t ab a b", "one ASCII character"},
        {"-t \" a b", "no quote"},
        {"--set=union -k x a b", "--using does not go with --set"},
        {"-j left --set=union a b", "--join does not go with --set"},
        {"--project=x --set=union a", "--set does not go with --project"},
        {"--check -e true a", "--on does not go with --check"},
        {"--check --rejects=x a", "--rejects does not go with --check"},
        {"--windows -j anti a b", "--join does not go with --windows"},
        {"--shard-by=row --project=x a", "--shard-by=key"},
        {"--shard-by=row --set=except a b", "--shard-by=key"},
        {"--closed --half-open a b", "--half-open does not go with --closed"},
        {"--s-end=x --s-duration=1 a b", "--s-end does not go with --s-duration"},
        {"--period=T --start=x a b", "--start does not go with --period"},
        {"-o x -o y a b", "both 'x' and 'y'"},
        {"", "none is given"},
        {"a", "one is given"},
        {"a b c", "'c' is one more"},
        {"--closed 1d a b", "'1d' belongs to --closed"},
        {"--project=x a b", "'b' is one more"},
        {"--check", "needs a file"},
        {"--project=x --s-start=y a", "second input"},
        {"--check --r-start=y a b c", "one of two inputs"},
        {"- -", "only once"},
        {"--check - a -", "only once"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_refused(cases[i][0], cases[i][1]);
}

START_TEST(files_are_told_by_identity)
{
    put_file("a", "");
    ck_assert(symlink("a", "link") == 0 && mkfifo("pipe", S_IRWXU) == 0);
    assert_refused("--rejects=link b a", "is an input");
    assert_refused("--rejects=./new -o new a b", "where the result goes");
    assert_refused("--rejects=- a b", "where the result goes");
    assert_refused("pipe ./pipe", "one pipe");
    assert_refused("--check pipe a ./pipe", "one pipe");
    assert_refused("/dev/null /dev/null", "one pipe");
    ck_assert_uint_eq(parse("--check /dev/null /dev/null")->input_count, 2);
    parse("--rejects=/dev/null -o /dev/null a link");
    parse("--rejects=new -o a a b");
    parse("--rejects=- -o new a b");
    ck_assert(freopen("a", "r", stdin));
    assert_refused("--rejects=a - b", "is an input");
}

START_TEST(cgroups_of_version_2)
{
    put_file("proc/self/cgroup", "0::/outer/inner\n");
    put_file("sys/fs/cgroup/outer/inner/memory.max", "max\n");
    put_file("sys/fs/cgroup/outer/inner/cpu.max", "max 100000\n");
    ck_assert_uint_eq(machine_memory("."), machine_memory("nowhere"));
    ck_assert_uint_eq(machine_processors("."), machine_processors("nowhere"));
    put_file("sys/fs/cgroup/outer/memory.max", "8388608\n");
    put_file("sys/fs/cgroup/outer/cpu.max", "50000 100000\n");
    ck_assert_uint_eq(machine_default_buffer_size("."), 2 << 20);
    ck_assert_uint_eq(machine_default_threads("."), 1);
    put_file("sys/fs/cgroup/outer/cpu.max", "150000 100000\n");
    ck_assert_uint_eq(machine_default_threads("."), machine_processors("nowhere") > 1 ? 2 : 1);
    put_file("sys/fs/cgroup/memory.high", "4096\n");
    ck_assert_uint_eq(machine_default_buffer_size("."), LEAST_BUFFER_SIZE);
}

START_TEST(cgroups_of_version_1_in_a_container)
{
    put_file("proc/self/cgroup", "5:cpuset:/\n4:memory:/on/host\n3:cpu,cpuacct:/on/host\n0::/\n");
    put_file("sys/fs/cgroup/memory/memory.limit_in_bytes", "16777216\n");
    put_file("sys/fs/cgroup/cpu/cpu.cfs_period_us", "100000\n");
    put_file("sys/fs/cgroup/cpu/cpu.cfs_quota_us", "-1\n");
    ck_assert_uint_eq(machine_memory("."), 16 << 20);
    ck_assert_uint_eq(machine_processors("."), machine_processors("nowhere"));
    put_file("sys/fs/cgroup/cpu/cpu.cfs_quota_us", "100000\n");
    ck_assert_uint_eq(machine_processors("."), 1);
}

/* The limit is lifted again before anything allocates, which a sanitizer could not. */
START_TEST(resource_limits)
{
    static const unsigned resources[] = {RLIMIT_AS, RLIMIT_DATA};
    for (size_t i = 0; i < COUNT_OF(resources); i++) {
        struct rlimit before;
        ck_assert_int_eq(getrlimit(resources[i], &before), 0);
        int lowered = setrlimit(resources[i], &(struct rlimit){64 << 20, before.rlim_max});
        size_t size = machine_default_buffer_size("nowhere");
        int lifted = setrlimit(resources[i], &before);
        ck_assert(lowered == 0 && lifted == 0);
        ck_assert_uint_eq(size, 16 << 20);
    }
}

START_TEST(progress_bar)
{
    char bar[BAR_TEXT_MAX];
    bar_write(STAGE_JOIN, 1, 4, 4, bar);
    ck_assert_str_eq(bar, "join [#####---------------]  25%, 0:12 left");
    bar_write(STAGE_SORT, 1, 100, 60, bar);
    ck_assert_str_eq(bar, "sort [--------------------]   1%, 1:39:00 left");
    bar_write(STAGE_READ, 9, 4, 0.1, bar);
    ck_assert_str_eq(bar, "read [####################] 100%");
    bar_write(STAGE_READ, 3 << 19, 0, 61, bar);
    ck_assert_str_eq(bar, "read 1.5 MiB, 1:01 so far");
    bar_write(STAGE_JOIN, 1, UINT64_MAX, 1e9, bar);
    assert_contains(bar, "999:59:59 left");
}

void unit_add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, enter_folder, leave_folder);
    tcase_add_test(tests, defaults);
    tcase_add_test(tests, operands_and_lists_keep_their_order);
    tcase_add_test(tests, choices);
    tcase_add_test(tests, every_operation_is_one_that_the_stages_can_run);
    tcase_add_test(tests, the_options_of_two_operations_exclude_each_other);
    tcase_add_test(tests, numbers);
    tcase_add_test(tests, a_side_wins_in_any_order);
    tcase_add_test(tests, refusals);
    tcase_add_test(tests, files_are_told_by_identity);
    tcase_add_test(tests, cgroups_of_version_2);
    tcase_add_test(tests, cgroups_of_version_1_in_a_container);
    tcase_add_test(tests, resource_limits);
    tcase_add_test(tests, progress_bar);
}
