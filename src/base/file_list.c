#include "base/file_list.h"

#include "base/buffer.h"
#include "base/io.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_FILES = 1 << (64 - OWN_LINE_BITS - 1) };

void file_list_free(struct file_list *list)
{
    for (size_t i = 0; i < list->count; i++)
        free(list->items[i].path);
    free(list->items);
}

/* The label lies behind the path, unless it is the same. */
static bool add_file(struct file_list *list, struct text path, const char *label,
                     const struct stat *status, struct error *err)
{
    size_t label_size = text_equal(path, text_of(label)) ? 0 : strlen(label) + 1;
    if (!ARRAY_RESERVE(list->items, list->capacity, list->count + 1))
        return fail_memory(err);
    char *copy = malloc(path.len + 1 + label_size);
    if (!copy)
        return fail_memory(err);
    char *end = mempcpy(copy, path.ptr, path.len);
    *end++ = '\0';
    uint64_t size = S_ISREG(status->st_mode) ? (uint64_t)status->st_size : 0;
    list->items[list->count++] = (struct listed_file){
        copy, label_size ? memcpy(end, label, label_size) : copy, size,
        (uint64_t)status->st_mtim.tv_sec * 1000000000 + (uint64_t)status->st_mtim.tv_nsec};
    list->size += size;
    return true;
}

/* Whatever is left out of a folder would be rows that are lost without a word. */
static bool add_entry(struct file_list *list, struct buffer *path, struct error *err)
{
    buffer_append_char(path, '\0');
    if (path->failed)
        return fail_memory(err);
    struct text name = {path->data, path->len - 1};
    struct shown label = show(name);
    struct stat status;
    if (stat(name.ptr, &status) != 0)
        return fail_errno(err, "%s: cannot open", label.text);
    if (!S_ISREG(status.st_mode))
        return fail(err,
                    "%s: is %s, but a folder that is an input may hold only files; %s, or start "
                    "its name with _ to leave it out",
                    label.text, S_ISDIR(status.st_mode) ? "a folder" : "a pipe or a device",
                    S_ISDIR(status.st_mode) ? "move or link its files up" : "save it as a file");
    if (list->count == MOST_FILES)
        return fail(err, "%s: has more than %d files; join some of them", list->label.text,
                    MOST_FILES);
    return add_file(list, name, label.text, &status, err);
}

static bool add_entries(struct file_list *list, DIR *folder, const char *name, struct error *err)
{
    struct buffer path = {0};
    bool added = true;
    while (added) {
        errno = 0;
        const struct dirent *entry = readdir(folder);
        if (!entry) {
            added = errno == 0 || fail_errno(err, "%s: cannot list", list->label.text);
            break;
        }
        buffer_clear(&path);
        buffer_printf(&path, "%s%s%s", name, name[strlen(name) - 1] == '/' ? "" : "/",
                      entry->d_name);
        added = !is_listed_name(entry->d_name) || add_entry(list, &path, err);
    }
    buffer_free(&path);
    return added;
}

static int compare_paths(const void *a, const void *b)
{
    return strcmp(((const struct listed_file *)a)->path, ((const struct listed_file *)b)->path);
}

static bool list_folder(struct file_list *list, const char *path, struct error *err)
{
    DIR *folder = opendir(path);
    if (!folder)
        return fail_errno(err, "%s: cannot open", list->label.text);
    bool listed = add_entries(list, folder, path, err);
    (void)closedir(folder); /* nothing was written, so nothing can be lost */
    if (!listed)
        return false;
    if (list->count == 0)
        return fail(err,
                    "%s: the folder has no files, but for any whose names start with . or _; an "
                    "empty relation needs one with a header",
                    list->label.text);
    qsort(list->items, list->count, sizeof *list->items, compare_paths);
    return true;
}

bool file_list_make(struct file_list *list, const char *path, struct error *err)
{
    bool named = !is_standard_stream(path);
    list->label = show(text_of(named ? path : "standard input"));
    struct stat status;
    if ((named ? stat(path, &status) : fstat(STDIN_FILENO, &status)) != 0)
        return fail_errno(err, "%s: cannot open", list->label.text);
    list->device = status.st_dev;
    list->inode = status.st_ino;
    list->is_folder = named && S_ISDIR(status.st_mode);
    list->regular =
        list->is_folder || (named && S_ISREG(status.st_mode) && strcmp(path, "/dev/stdin") != 0);
    return list->is_folder ? list_folder(list, path, err)
                           : add_file(list, text_of(path), list->label.text, &status, err);
}

struct line_name show_line(const struct file_list *folder, uint64_t line)
{
    struct line_name name;
    (void)snprintf(name.text, sizeof name.text, "line %" PRIu64 "%s%s", own_line(line),
                   folder ? " of " : "", folder ? folder->items[file_of_line(line)].label : "");
    return name;
}
