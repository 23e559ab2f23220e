/* Prepares the process, parses the command line, runs the job and reports how it went. */
#include "cli/program.h"

#include "base/shrink.h"
#include "cli/console.h"
#include "cli/help.h"
#include "cli/stats.h"
#include "cli/version.h"
#include "file/outfile.h"
#include "output/catalog.h"

#include <fcntl.h>
#include <malloc.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

enum { STATUS_SUCCESS, STATUS_FAILURE, STATUS_USAGE };

/* A file that we open must never become standard output because that was closed. The stand-in is
 * open the wrong way round, so using it still fails. */
static bool occupy_standard_descriptors(struct error *err)
{
    for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
        if (fcntl(fd, F_GETFD) < 0 &&
            open("/dev/null", fd == STDIN_FILENO ? O_WRONLY : O_RDONLY) != fd)
            return fail_errno(err, "cannot open /dev/null in place of a closed standard stream");
    return true;
}

/* Left alone, glibc reserves 64 MiB of address space for each thread's arena, which ulimit -v
 * counts, and raises its threshold until freed buffers no longer go back to the system. */
static void tune_allocator(void)
{
#ifdef M_ARENA_MAX
    mallopt(M_ARENA_MAX, 1);
    mallopt(M_MMAP_THRESHOLD, 128 << 10);
#endif
}

/* SIGPIPE stays as we inherit it: it ends the run quietly, as ERROR_QUIET does if it is ignored. */
static bool prepare_process(struct error *err)
{
    tune_allocator();
    if (signal(SIGXFSZ, SIG_IGN) == SIG_ERR) /* the write fails instead, and gets a message */
        return fail_errno(err, "cannot ignore SIGXFSZ");
    return occupy_standard_descriptors(err) && shrink_sizes(getenv("TPJOIN_SHRINK"), err);
}

static bool print_about(const struct program *program, enum action action, struct error *err)
{
    struct buffer text = {0};
    if (action == ACTION_HELP)
        help_write(program->name, &text);
    else
        buffer_printf(&text, "%s %s\n", program->name, TPJOIN_VERSION);
    return outfile_print(&text, err);
}

static bool run_job(const struct program *program, const struct command *command,
                    struct console *console, struct error *err)
{
    struct job job = command->job;
    job.warnings = console_warnings(console);
    job.progress = console_progress(console, command->progress, job_writes_to_stdout(&job));
    if (job.output && !job.format && operation_has_rows(job.operation))
        warn_of_foreign_suffix(job.output, &job.warnings);
    struct stats stats = {0};
    if (!program->run(&job, &stats, err))
        return false;
    if (command->stats == STATS_NONE || job.explain)
        return true;
    struct buffer text = {0};
    stats_write(&job, &stats, console_seconds(console), command->stats, &text);
    bool ok = text.failed ? fail_memory(err) : console_print(console, buffer_text(&text), err);
    buffer_free(&text);
    return ok;
}

int program_main(const struct program *program, int argc, char **argv)
{
    struct error err = {.kind = ERROR_NONE};
    struct command command = {0};
    struct console console;
    console_open(&console, program->name);
    bool ok = prepare_process(&err) && command_parse(&command, argc, argv, &err) &&
              (command.action == ACTION_RUN ? run_job(program, &command, &console, &err)
                                            : print_about(program, command.action, &err));
    if (!ok && err.kind != ERROR_QUIET)
        console_error(&console, err.message);
    console_close(&console);
    command_free(&command);
    if (ok)
        return STATUS_SUCCESS;
    return err.kind == ERROR_USAGE ? STATUS_USAGE : STATUS_FAILURE;
}
