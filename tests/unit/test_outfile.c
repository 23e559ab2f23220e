#include "folder.h"

#include "base/buffer.h"
#include "base/team.h"
#include "file/outfile.h"
#include "file/tempfile.h"

#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>
#include <zlib.h>

enum { NOBODY = 65534 };

static struct error err;

static struct outfile *start(const char *path, const char *content)
{
    struct outfile *file = outfile_open(path, &err);
    ck_assert_msg(file && outfile_write(file, text_of(content), &err), "%s", err.message);
    return file;
}

static void finish(struct outfile *file)
{
    ck_assert_msg(outfile_commit(file, &err), "%s", err.message);
    outfile_close(file);
}

static void assert_refused(const char *path, const char *words)
{
    ck_assert_ptr_null(outfile_open(path, &err));
    assert_contains(err.message, words);
}

static int wait_for(pid_t child)
{
    int status = 0;
    ck_assert_int_eq(waitpid(child, &status, 0), child);
    return status;
}

START_TEST(a_new_file_appears_at_commit_and_honours_umask)
{
    umask(027);
    struct outfile *file = start("out", "new\n");
    ck_assert_int_ne(access("out", F_OK), 0);
    finish(file);
    assert_text(content_of("out"), "new\n");
    ck_assert_uint_eq(status_of("out").st_mode & ALLPERMS, 0640);
    ck_assert_int_eq(count_entries(), 1);
}

START_TEST(a_replaced_file_keeps_mode_and_owner_and_its_readers)
{
    put_file("out", "old");
    ck_assert_int_eq(chmod("out", 0662), 0);
    bool given_away = chown("out", NOBODY, NOBODY) == 0;
    int reader = open("out", O_RDONLY);
    struct outfile *file = start("out", "new");
    assert_text(content_of("out"), "old");
    finish(file);
    assert_text(content_of("out"), "new");
    ck_assert_uint_eq(status_of("out").st_mode & ALLPERMS, 0662);
    ck_assert_uint_eq(status_of("out").st_uid, given_away ? NOBODY : geteuid());
    char old[4] = "";
    ck_assert_int_eq(read(reader, old, 3), 3);
    ck_assert_str_eq(old, "old");
    ck_assert_int_eq(count_entries(), 1);
}

START_TEST(closing_without_commit_changes_nothing)
{
    put_file("out", "old");
    outfile_close(start("out", "new"));
    outfile_close(start("other.gz", "new"));
    outfile_close(NULL);
    assert_text(content_of("out"), "old");
    ck_assert_int_eq(count_entries(), 1);
}

START_TEST(links_stay_and_their_target_changes)
{
    ck_assert(mkdir("sub", 0777) == 0 && symlink("sub/hop", "link") == 0);
    ck_assert_int_eq(symlink("real", "sub/hop"), 0);
    finish(start("link", "dangling"));
    assert_text(content_of("sub/real"), "dangling");
    finish(start("link", "existing"));
    assert_text(content_of("sub/real"), "existing");
    ck_assert(S_ISLNK(status_of("link").st_mode) && S_ISLNK(status_of("sub/hop").st_mode));
}

START_TEST(the_longest_name_can_be_replaced)
{
    char name[256] = "";
    memset(name, 'n', sizeof name - 1);
    finish(start(name, "one"));
    finish(start(name, "two"));
    assert_text(content_of(name), "two");
}

START_TEST(hopeless_paths_fail_at_open)
{
    put_file("locked", "old");
    ck_assert(chmod("locked", 0444) == 0 && symlink("loop", "loop") == 0);
    char long_name[5000] = "";
    memset(long_name, 'n', sizeof long_name - 1);
    assert_refused("locked", "locked: the file is read-only");
    assert_refused(".", ".: is a directory");
    assert_refused("absent/", "absent/: is a directory");
    assert_refused("absent/\033", "absent/\\x1b: cannot create: No such file");
    assert_refused("locked/out", "Not a directory");
    assert_refused("loop", "symbolic links");
    assert_refused(long_name, "too long");
    assert_refused(long_name + 4700, "too long");
    assert_refused("", "empty");
    ck_assert_int_eq(count_entries(), 2);
}

START_TEST(a_folder_that_is_not_writable_fails_at_open)
{
    put_file("out", "old");
    ck_assert(chmod("out", 0666) == 0 && chmod(".", 0555) == 0);
    uid_t user = geteuid();
    if (user != 0 || seteuid(NOBODY) == 0) {
        assert_refused("out", "folder is not writable");
        assert_refused("new", "Permission denied");
    }
    ck_assert(seteuid(user) == 0 && chmod(".", 0700) == 0);
    assert_text(content_of("out"), "old");
}

START_TEST(devices_and_fifos_are_written_in_place)
{
    ck_assert_int_eq(mkfifo("fifo", 0600), 0);
    int reader = open("fifo", O_RDONLY | O_NONBLOCK);
    finish(start("fifo", "abc"));
    char got[8] = "";
    ck_assert_int_eq(read(reader, got, sizeof got), 3);
    ck_assert_int_eq(read(reader, got, sizeof got), 0);
    ck_assert_str_eq(got, "abc");
    ck_assert(S_ISFIFO(status_of("fifo").st_mode));
    finish(start("/dev/null", "abc"));
    ck_assert(S_ISCHR(status_of("/dev/null").st_mode));
}

START_TEST(a_named_descriptor_is_written_through)
{
    put_file("log", "0");
    ck_assert_int_eq(dup2(open("log", O_WRONLY | O_APPEND), 40), 40);
    ck_assert_int_eq(dup2(40, STDOUT_FILENO), STDOUT_FILENO);
    ck_assert_int_eq(symlink("/dev/stdout", "link"), 0);
    finish(start("/dev/fd/40", "1"));
    finish(start("/proc/self/fd/40", "2"));
    finish(start("/dev/stdout", "3"));
    finish(start("link", "4"));
    finish(start("-", "5"));
    assert_text(content_of("log"), "012345");
    assert_refused(NULL, "standard output: not open");
}

START_TEST(every_name_of_a_descriptor_is_written_through)
{
    char names[][64] = {"",
                        "",
                        "/proc/thread-self/fd/40",
                        "/dev//fd/./40",
                        "//proc/self/fd//40",
                        "/proc/self/task/../fd/40",
                        "all/40",
                        "link",
                        "self/fd/40",
                        "40"};
    (void)snprintf(names[0], sizeof names[0], "/proc/%d/fd/40", getpid());
    (void)snprintf(names[1], sizeof names[1], "/proc/self/task/%d/fd/40", gettid());
    put_file("log", "");
    ck_assert_int_eq(dup2(open("log", O_WRONLY), 40), 40);
    ck_assert(symlink("/dev/fd", "all") == 0 && symlink("./all/40", "link") == 0 &&
              symlink("/proc/thread-self", "self") == 0);
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        ck_assert_int_eq(chdir(strcmp(names[i], "40") == 0 ? "/dev/fd" : "."), 0);
        finish(start(names[i], "a"));
        ck_assert(write(40, "b", 1) == 1 && chdir(folder) == 0);
    }
    assert_text(content_of("log"), "abababababababababab");
}

START_TEST(a_name_that_only_looks_like_a_descriptor_is_a_file)
{
    ck_assert(mkdir("fd", 0777) == 0 && dup2(open(".", O_RDONLY), 40) == 40);
    finish(start("fd/1", "old"));
    finish(start("/proc/thread-self/fd/40/fd/1", "new"));
    assert_text(content_of("fd/1"), "new");
}

START_TEST(a_descriptor_of_another_process_is_appended_to)
{
    put_file("log", "0");
    put_file("other", "");
    ck_assert(dup2(open("log", O_WRONLY), 40) == 40 && dup2(open("log", O_RDONLY), 41) == 41);
    int ends[2];
    ck_assert_int_eq(pipe(ends), 0);
    pid_t holder = fork();
    if (holder == 0)
        _exit(close(ends[1]) == 0 && read(ends[0], &(char){0}, 1) == 0 ? 0 : 1);
    ck_assert(dup2(open("other", O_WRONLY), 40) == 40 && close(41) == 0);
    char names[3][64];
    for (int i = 0; i < 3; i++)
        (void)snprintf(names[i], sizeof names[i], "/proc/%d/fd/%d", holder, 40 + i);
    finish(start(names[0], "1"));
    assert_refused(names[1], "descriptor 41 is not open for writing");
    assert_refused(names[2], "descriptor 42 is not open for writing");
    ck_assert(close(ends[1]) == 0 && wait_for(holder) == 0);
    assert_text(content_of("log"), "01");
    assert_text(content_of("other"), "");
}

START_TEST(a_descriptor_of_our_own_is_refused)
{
    put_file("input", "old");
    ck_assert_int_eq(dup2(open("input", O_RDONLY), 40), 40);
    ck_assert_int_eq(dup3(open("input", O_RDWR), 41, O_CLOEXEC), 41);
    assert_refused("/dev/fd/40", "descriptor 40 is not open for writing");
    assert_refused("/dev/fd/41", "descriptor 41");
    assert_refused("/dev/fd/42", "descriptor 42");
    assert_refused("/proc/thread-self/fd/40", "descriptor 40");
    assert_refused("/proc/thread-self/fd/41", "descriptor 41");
}

START_TEST(a_closed_pipe_is_quiet)
{
    int ends[2];
    ck_assert(signal(SIGPIPE, SIG_IGN) != SIG_ERR && pipe(ends) == 0);
    ck_assert(dup2(ends[1], STDOUT_FILENO) >= 0 && close(ends[0]) == 0);
    struct outfile *file = start(NULL, "");
    ck_assert(!outfile_write(file, TEXT("x"), &err));
    ck_assert_int_eq(err.kind, ERROR_QUIET);
    outfile_close(file);
}

START_TEST(a_pipe_is_enlarged_unless_it_was_made_small)
{
    int ends[2];
    ck_assert(pipe(ends) == 0 && dup2(ends[1], STDOUT_FILENO) >= 0);
    int usual = fcntl(ends[0], F_GETPIPE_SZ);
    int granted = fcntl(ends[0], F_SETPIPE_SZ, 1 << 20);
    ck_assert_int_eq(fcntl(ends[0], F_SETPIPE_SZ, usual), usual);
    outfile_close(start(NULL, ""));
    ck_assert(granted < 0 || fcntl(ends[0], F_GETPIPE_SZ) == granted);
    int small = fcntl(ends[0], F_SETPIPE_SZ, 4096);
    outfile_close(start(NULL, ""));
    ck_assert(small > 4096 || fcntl(ends[0], F_GETPIPE_SZ) == small);
}

START_TEST(a_failed_write_names_the_file_and_the_cause)
{
    struct outfile *file = start("/dev/full", "");
    ck_assert(!outfile_write(file, TEXT("x"), &err));
    ck_assert_int_eq(err.kind, ERROR_SYSTEM);
    assert_contains(err.message, "/dev/full: cannot write: No space left");
    outfile_close(file);

    ck_assert_int_eq(symlink("/dev/full", "full.gz"), 0);
    file = start("full.gz", "held back until the end");
    ck_assert(!outfile_commit(file, &err));
    assert_contains(err.message, "full.gz: cannot write: No space left");
    outfile_close(file);
}

START_TEST(a_failed_commit_leaves_nothing)
{
    struct tempfile *temp = tempfile_open("out", (enum tempfile_kind)_i, &err);
    ck_assert(temp && mkdir("out", 0777) == 0);
    ck_assert(!tempfile_publish(temp, &err));
    assert_contains(err.message, "Is a directory");
    tempfile_close(temp);
    ck_assert_int_eq(count_entries(), 1);
}

START_TEST(a_named_tempfile_replaces_its_target)
{
    put_file("out", "old");
    struct tempfile *temp = tempfile_open("out", TEMPFILE_NAMED, &err);
    struct tempfile *rival = tempfile_open("out", TEMPFILE_NAMED, &err);
    ck_assert(temp && rival && write(tempfile_fd(temp), "new", 3) == 3);
    ck_assert_int_eq(count_entries(), 3);
    ck_assert(tempfile_publish(temp, &err));
    tempfile_close(temp);
    tempfile_close(rival);
    assert_text(content_of("out"), "new");
    ck_assert_int_eq(count_entries(), 1);
}

static const struct {
    enum tempfile_kind kind;
    int signal;
} deaths[] = {{TEMPFILE_NAMELESS, SIGKILL}, {TEMPFILE_NAMELESS, SIGTERM},
              {TEMPFILE_NAMED, SIGTERM},    {TEMPFILE_NAMED, SIGINT},
              {TEMPFILE_NAMED, SIGHUP},     {TEMPFILE_NAMED, SIGPIPE}};

START_TEST(a_fatal_signal_leaves_nothing)
{
    put_file("out", "old");
    int probe = open(".", O_TMPFILE | O_WRONLY, 0600);
    int number = deaths[_i].signal == SIGKILL && probe < 0 ? SIGTERM : deaths[_i].signal;
    pid_t child = fork();
    if (child == 0) {
        (void)signal(number, SIG_DFL);
        if (tempfile_open("out", deaths[_i].kind, &err) &&
            tempfile_open("new", deaths[_i].kind, &err))
            (void)raise(number);
        _exit(1);
    }
    int status = wait_for(child);
    ck_assert(WIFSIGNALED(status) && WTERMSIG(status) == number);
    assert_text(content_of("out"), "old");
    ck_assert_int_eq(count_entries(), 1);
}

/* What becomes of a child that raises the signal, with or without a temporary file. */
static int fate_of(int number, bool with_tempfile)
{
    pid_t child = fork();
    if (child == 0) {
        sigset_t none;
        sigemptyset(&none);
        (void)signal(number, SIG_DFL);
        struct tempfile *temp = with_tempfile ? tempfile_open("out", TEMPFILE_NAMED, &err) : NULL;
        bool ok = sigprocmask(SIG_SETMASK, &none, NULL) == 0 && raise(number) == 0;
        _exit(ok && (!with_tempfile || (temp && tempfile_publish(temp, &err))) ? 0 : 1);
    }
    int status = 0;
    while (waitpid(child, &status, WUNTRACED) == child && WIFSTOPPED(status))
        ck_assert_int_eq(kill(child, SIGCONT), 0);
    return status;
}

START_TEST(every_signal_keeps_its_effect_and_leaves_nothing)
{
    put_file("out", "old");
    ck_assert_int_eq(setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0}), 0);
    for (int number = 1; number <= SIGRTMAX; number++) {
        if (number == SIGKILL || sigaction(number, NULL, NULL) != 0)
            continue;
        ck_assert_int_eq(fate_of(number, true), fate_of(number, false));
        ck_assert_msg(count_entries() == 1, "signal %d left a file", number);
    }
}

START_TEST(an_ignored_signal_stays_ignored)
{
    ck_assert(signal(SIGHUP, SIG_IGN) != SIG_ERR);
    struct tempfile *temp = tempfile_open("out", TEMPFILE_NAMED, &err);
    ck_assert(temp && raise(SIGHUP) == 0 && tempfile_publish(temp, &err));
    tempfile_close(temp);
    assert_text(content_of("out"), "");
}

static void write_in_pieces(const char *path, struct text all, size_t piece)
{
    struct outfile *file = start(path, "");
    bool ok = true;
    for (size_t at = 0; at < all.len; at += piece)
        ok &= outfile_write(
            file, (struct text){all.ptr + at, all.len - at < piece ? all.len - at : piece}, &err);
    ck_assert(ok);
    finish(file);
}

static void assert_inflates_to(const char *path, struct text expected)
{
    char *plain = malloc(expected.len + 1);
    gzFile file = gzopen(path, "r");
    ck_assert_int_eq(gzread(file, plain, (unsigned)expected.len + 1), (int)expected.len);
    ck_assert(!gzdirect(file) && gzclose(file) == Z_OK);
    ck_assert(text_equal((struct text){plain, expected.len}, expected));
    free(plain);
}

START_TEST(the_stored_bytes_do_not_depend_on_the_pieces)
{
    static const size_t pieces[] = {7, 4096, 128 << 10, 1000003};
    struct buffer data = {0};
    struct buffer packed = {0};
    for (uint64_t x = 1; data.len < 3 << 19; x = x * 6364136223846793005U + 1)
        if (data.len < 1 << 20)
            buffer_printf(&data, "row,%u\n", (unsigned)(x >> 50));
        else
            buffer_append_char(&data, (char)(x >> 56)); /* this part does not compress */
    write_in_pieces("plain", buffer_text(&data), data.len);
    ck_assert(text_equal(content_of("plain"), buffer_text(&data)));
    write_in_pieces("whole.gz", buffer_text(&data), data.len);
    assert_inflates_to("whole.gz", buffer_text(&data));
    buffer_append(&packed, content_of("whole.gz"));
    ck_assert_mem_eq(buffer_text(&packed).ptr, "\x1f\x8b\x08\0\0\0\0\0", 8); /* no name, no time */
    for (size_t i = 0; i < COUNT_OF(pieces); i++) {
        write_in_pieces("pieces.GZ", buffer_text(&data), pieces[i]);
        ck_assert(text_equal(content_of("pieces.GZ"), buffer_text(&packed)));
    }
    finish(start("empty.gz", ""));
    assert_inflates_to("empty.gz", TEXT(""));
    buffer_free(&data);
    buffer_free(&packed);
}

struct helped {
    struct outfile *file;
    struct text text;
    atomic_bool written;
};

static void write_or_help(void *context, unsigned member)
{
    struct helped *helped = context;
    if (member == 0) {
        ck_assert(outfile_write(helped->file, helped->text, &err));
        helped->written = true;
    }
    while (!helped->written)
        outfile_help(helped->file);
}

/* The sizes are about a block's, and beyond that of the ring. */
START_TEST(the_stored_bytes_do_not_depend_on_help)
{
    static const size_t sizes[] = {8, 9, (128 << 10) - 1, 128 << 10, (128 << 10) + 1, 5 << 20};
    struct buffer data = {0};
    struct buffer alone = {0};
    for (uint64_t x = 1; data.len < 5 << 20; x = x * 6364136223846793005U + 1)
        buffer_printf(&data, "row,%u\n", (unsigned)(x >> 58));
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        struct helped helped = {start("helped.gz", ""), {data.data, sizes[i]}, false};
        team_run(3, write_or_help, &helped);
        finish(helped.file);
        assert_inflates_to("helped.gz", helped.text);
        write_in_pieces("alone.gz", helped.text, 5000);
        buffer_clear(&alone);
        buffer_append(&alone, content_of("alone.gz"));
        ck_assert(text_equal(content_of("helped.gz"), buffer_text(&alone)));
    }
    buffer_free(&data);
    buffer_free(&alone);
}

void unit_add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, enter_folder, remove_folder);
    tcase_add_test(tests, a_new_file_appears_at_commit_and_honours_umask);
    tcase_add_test(tests, a_replaced_file_keeps_mode_and_owner_and_its_readers);
    tcase_add_test(tests, closing_without_commit_changes_nothing);
    tcase_add_test(tests, links_stay_and_their_target_changes);
    tcase_add_test(tests, the_longest_name_can_be_replaced);
    tcase_add_test(tests, hopeless_paths_fail_at_open);
    tcase_add_test(tests, a_folder_that_is_not_writable_fails_at_open);
    tcase_add_test(tests, devices_and_fifos_are_written_in_place);
    tcase_add_test(tests, a_named_descriptor_is_written_through);
    tcase_add_test(tests, every_name_of_a_descriptor_is_written_through);
    tcase_add_test(tests, a_name_that_only_looks_like_a_descriptor_is_a_file);
    tcase_add_test(tests, a_descriptor_of_another_process_is_appended_to);
    tcase_add_test(tests, a_descriptor_of_our_own_is_refused);
    tcase_add_test(tests, a_closed_pipe_is_quiet);
    tcase_add_test(tests, a_pipe_is_enlarged_unless_it_was_made_small);
    tcase_add_test(tests, a_failed_write_names_the_file_and_the_cause);
    tcase_add_loop_test(tests, a_failed_commit_leaves_nothing, TEMPFILE_NAMELESS,
                        TEMPFILE_NAMED + 1);
    tcase_add_test(tests, a_named_tempfile_replaces_its_target);
    tcase_add_loop_test(tests, a_fatal_signal_leaves_nothing, 0, (int)COUNT_OF(deaths));
    tcase_add_test(tests, every_signal_keeps_its_effect_and_leaves_nothing);
    tcase_add_test(tests, an_ignored_signal_stays_ignored);
    tcase_add_test(tests, the_stored_bytes_do_not_depend_on_the_pieces);
    tcase_add_test(tests, the_stored_bytes_do_not_depend_on_help);
}
