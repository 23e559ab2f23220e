/* An option that could only be ignored is refused, since its user expects another result. Files are
 * compared by what they are, not by how they are spelled. */
#include "cli/conflicts.h"

#include <limits.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#define BIT(id) ((uint64_t)1 << (id))
#define OF_A_JOIN (BIT(OPTION_USING) | BIT(OPTION_ON) | BIT(OPTION_JOIN) | BIT(OPTION_WINDOWS))
_Static_assert(OPERAND < 64, "a set of options is one word");

static const struct exclusion {
    enum option_id option;
    uint64_t others;
    const char *because;
} exclusions[] = {
    {OPTION_CHECK, OF_A_JOIN | BIT(OPTION_SET) | BIT(OPTION_PROJECT) | BIT(OPTION_SHARD),
     "only examines whole files"},
    {OPTION_CHECK, BIT(OPTION_REJECTS), "lists the bad rows in its report"},
    {OPTION_CHECK, BIT(OPTION_FORMAT) | BIT(OPTION_MIN_P), "writes a report and no rows"},
    {OPTION_SET, OF_A_JOIN, "matches all facts by position"},
    {OPTION_PROJECT, OF_A_JOIN | BIT(OPTION_SET), "is a step of its own, which can read a pipe"},
    {OPTION_WINDOWS, BIT(OPTION_JOIN), "lists the windows that all joins are made of"},
    {OPTION_WINDOWS, BIT(OPTION_MIN_P), "has no p and drops no window"},
    {OPTION_CLOSED, BIT(OPTION_HALF_OPEN), "says that ends are inclusive"},
    {OPTION_PERIOD, BIT(OPTION_START) | BIT(OPTION_END) | BIT(OPTION_DURATION),
     "gives the whole interval"},
    {OPTION_DURATION, BIT(OPTION_END), "gives the end as start + length"},
};

/* --r-NAME overrides a common option, so only options of one scope can exclude each other. */
static bool check_exclusions(const struct arguments *arguments, const struct argument *argument,
                             struct error *err)
{
    for (size_t i = 0; i < COUNT_OF(exclusions); i++) {
        if (!(exclusions[i].others & BIT(argument->id)))
            continue;
        const struct argument *rival =
            arguments_last(arguments, exclusions[i].option, argument->scope);
        if (rival)
            return fail_usage(err, "%s does not go with %s, which %s; leave one of them out",
                              argument_name(argument).text, argument_name(rival).text,
                              exclusions[i].because);
    }
    return true;
}

/* Elsewhere the last use wins, so that an alias can be overridden. */
static bool check_repeat(const struct arguments *arguments, const struct argument *argument,
                         struct error *err)
{
    if (!(BIT(argument->id) & (BIT(OPTION_OUTPUT) | BIT(OPTION_REJECTS) | BIT(OPTION_PROJECT))))
        return true;
    const struct argument *last = arguments_last(arguments, argument->id, argument->scope);
    if (strcmp(argument->value, last->value) == 0)
        return true;
    return fail_usage(err, "%s is given as both '%s' and '%s'; give it once",
                      argument_name(argument).text, show(text_of(argument->value)).text,
                      show(text_of(last->value)).text);
}

bool conflicts_among_options(const struct arguments *arguments, struct error *err)
{
    for (size_t i = 0; i < arguments->count; i++)
        if (!check_exclusions(arguments, &arguments->items[i], err) ||
            !check_repeat(arguments, &arguments->items[i], err))
            return false;
    return true;
}

/* A file, or for one that does not exist yet, its folder and its name in there. */
struct file_id {
    bool known;
    struct stat status;
    const char *name; /* empty if the file exists */
};

/* `standard` is the descriptor that "-" means. */
static struct file_id file_id_of(const char *path, int standard)
{
    struct file_id file = {.name = ""};
    if (is_standard_stream(path)) {
        file.known = fstat(standard, &file.status) == 0;
        return file;
    }
    file.known = stat(path, &file.status) == 0;
    if (file.known)
        return file;
    const char *slash = strrchr(path, '/');
    file.name = slash ? slash + 1 : path;
    char folder[PATH_MAX];
    int len = snprintf(folder, sizeof folder, "%.*s.", (int)(file.name - path), path);
    file.known = len < PATH_MAX && stat(folder, &file.status) == 0;
    return file;
}

static bool same_id(const struct file_id *a, const struct file_id *b)
{
    return a->known && b->known && a->status.st_dev == b->status.st_dev &&
           a->status.st_ino == b->status.st_ino && strcmp(a->name, b->name) == 0;
}

/* A terminal or /dev/null can serve many purposes at once. */
static bool would_overwrite(const struct file_id *a, const struct file_id *b)
{
    return same_id(a, b) && !S_ISCHR(a->status.st_mode);
}

/* A pipe gives its bytes once. Nor can R and S, which are read side by side, share another stream.
 */
static bool is_read_once(const struct job *job, const char *path, const struct file_id *file)
{
    mode_t mode = file->status.st_mode;
    bool stream = !S_ISREG(mode) || is_standard_stream(path) || strcmp(path, "/dev/stdin") == 0;
    return S_ISFIFO(mode) || (stream && !S_ISDIR(mode) && job->operation->inputs == SIDES);
}

static bool check_read_once(const struct job *job, size_t index, struct error *err)
{
    const char *path = job->inputs[index].path;
    struct file_id file = file_id_of(path, STDIN_FILENO);
    bool once = is_read_once(job, path, &file);
    for (size_t i = 0; i < index && (once || is_standard_stream(path)); i++) {
        const char *earlier = job->inputs[i].path;
        if (is_standard_stream(path) && is_standard_stream(earlier))
            return fail_usage(err, "'-' is given twice, but standard input can be read only once; "
                                   "save it to a file first");
        struct file_id other = file_id_of(earlier, STDIN_FILENO);
        if (once && same_id(&file, &other) && is_read_once(job, earlier, &other))
            return fail_usage(err,
                              "'%s' and '%s' are one pipe, which can be read only once; save it to "
                              "a file first",
                              show(text_of(earlier)).text, show(text_of(path)).text);
    }
    return true;
}

static bool check_rejects(const struct job *job, struct error *err)
{
    struct file_id rejects = file_id_of(job->rejects, STDOUT_FILENO);
    struct file_id output = file_id_of(job->output ? job->output : "-", STDOUT_FILENO);
    if (would_overwrite(&rejects, &output) ||
        (is_standard_stream(job->rejects) && job_writes_to_stdout(job)))
        return fail_usage(err, "--rejects: '%s' is where the result goes; choose another file",
                          show(text_of(job->rejects)).text);
    for (size_t i = 0; i < job->input_count; i++) {
        struct file_id input = file_id_of(job->inputs[i].path, STDIN_FILENO);
        if (would_overwrite(&rejects, &input))
            return fail_usage(err,
                              "--rejects: '%s' is an input, and would be overwritten; choose "
                              "another file",
                              show(text_of(job->rejects)).text);
    }
    return true;
}

bool conflicts_among_files(const struct job *job, struct error *err)
{
    for (size_t i = 1; i < job->input_count; i++)
        if (!check_read_once(job, i, err))
            return false;
    return !job->rejects || check_rejects(job, err);
}
