/* Files are compared by what they are, not by how they are spelled. */
#include "cli/same_file.h"

#include <limits.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

/* A file, or for one that does not exist yet, its folder and its name in there. */
struct file_id {
    bool known;
    struct stat status;
    const char *name; /* empty if the file exists */
};

/* The folder that a path is in, and its name there. */
static struct file_id place_of(const char *path)
{
    const char *slash = strrchr(path, '/');
    struct file_id file = {.name = slash ? slash + 1 : path};
    char folder[PATH_MAX];
    int len = snprintf(folder, sizeof folder, "%.*s.", (int)(file.name - path), path);
    file.known = len < PATH_MAX && stat(folder, &file.status) == 0;
    return file;
}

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
    return place_of(path);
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

/* A pipe gives its bytes once. Nor can R and S, read side by side, share another stream. */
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

/* What is written into a folder that is an input would be a part of it in the next run. */
static bool check_outside(const struct job *job, const char *option, const char *path,
                          struct error *err)
{
    if (!path || is_standard_stream(path))
        return true;
    struct file_id file = file_id_of(path, STDOUT_FILENO);
    struct file_id place = place_of(path);
    bool listed = is_listed_name(place.name);
    place.name = "";
    for (size_t i = 0; i < job->input_count; i++) {
        struct file_id input = file_id_of(job->inputs[i].path, STDIN_FILENO);
        if (S_ISDIR(input.status.st_mode) &&
            (same_id(&file, &input) || (listed && same_id(&place, &input))))
            return fail_usage(err,
                              "%s: '%s' is in a folder that is an input; choose another place, or "
                              "a name there that starts with _",
                              option, show(text_of(path)).text);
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

bool refuse_same_files(const struct job *job, struct error *err)
{
    for (size_t i = 1; i < job->input_count; i++)
        if (!check_read_once(job, i, err))
            return false;
    return check_outside(job, "--output", job->output, err) &&
           check_outside(job, "--rejects", job->rejects, err) &&
           check_outside(job, "--shuffle", job->shuffle.folder, err) &&
           (!job->rejects || check_rejects(job, err));
}
