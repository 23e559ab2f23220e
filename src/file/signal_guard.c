/* The handler removes the listed files and lets the signal take its default course. A thread that
 * changes the list blocks signals and holds a spin lock, so a handler on another thread waits for
 * it. Signals that the program ignores or handles itself are left as they are. */
#include "file/signal_guard.h"

#include "base/text.h"

#include <errno.h>
#include <stdatomic.h>
#include <unistd.h>

/* The program's only mutable global: a signal handler has no other way to find its data. */
static struct {
    atomic_flag locked;
    struct guarded_file *files;
} guard = {ATOMIC_FLAG_INIT, NULL};

static void lock(void)
{
    while (atomic_flag_test_and_set(&guard.locked))
        continue;
}

/* It keeps the lock, so that no thread makes another file before the process ends. */
static void remove_files_and_die(int number)
{
    lock();
    for (const struct guarded_file *file = guard.files; file; file = file->next)
        (void)unlink(file->path);
    sigset_t only;
    sigemptyset(&only);
    sigaddset(&only, number);
    (void)signal(number, SIG_DFL);
    (void)raise(number);
    (void)pthread_sigmask(SIG_UNBLOCK, &only, NULL);
    _exit(128 + number); /* process 1, as in a container, is immune to its own signals */
}

/* The exceptions are few and the same on every processor, which the fatal signals are not. */
static bool is_fatal(int number)
{
    static const int harmless[] = {SIGCHLD, SIGCONT, SIGURG,  SIGWINCH,
                                   SIGSTOP, SIGTSTP, SIGTTIN, SIGTTOU};
    for (size_t i = 0; i < COUNT_OF(harmless); i++)
        if (number == harmless[i])
            return false;
    return true;
}

/* sigaction refuses SIGKILL, and the two signals that glibc keeps for itself. */
static void catch_fatal_signals(void)
{
    struct sigaction ours = {.sa_handler = remove_files_and_die};
    sigfillset(&ours.sa_mask);
    for (int number = 1; number <= SIGRTMAX; number++) {
        struct sigaction now;
        if (is_fatal(number) && sigaction(number, NULL, &now) == 0 && now.sa_handler == SIG_DFL)
            (void)sigaction(number, &ours, NULL);
    }
}

void signal_guard_enter(sigset_t *saved)
{
    int code = errno;
    sigset_t all;
    sigfillset(&all);
    (void)pthread_sigmask(SIG_BLOCK, &all, saved);
    catch_fatal_signals();
    lock();
    errno = code;
}

void signal_guard_leave(const sigset_t *saved)
{
    atomic_flag_clear(&guard.locked);
    (void)pthread_sigmask(SIG_SETMASK, saved, NULL);
}

void signal_guard_add(struct guarded_file *file)
{
    file->next = guard.files;
    guard.files = file;
}

void signal_guard_remove(const struct guarded_file *file)
{
    struct guarded_file **link = &guard.files;
    while (*link != file)
        link = &(*link)->next;
    *link = file->next;
}
