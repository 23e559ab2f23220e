/* The files of an input, which is one file or a folder of them, and the lines in those.
 *
 * A line of an input is one number, with its file's index above its own line there. So lines keep
 * the order of the rows, and those of a lone file are what they seem. */
#ifndef TPJOIN_BASE_FILE_LIST_H
#define TPJOIN_BASE_FILE_LIST_H

#include "base/error.h"

#include <inttypes.h>

struct listed_file {
    char *path;
    char *label;            /* its name in messages */
    uint64_t size, changed; /* as it was listed; in bytes, and in nanoseconds since 1970 */
};

struct file_list {
    struct listed_file *items;
    size_t count, capacity;
    bool is_folder;
    struct shown label;
    uint64_t device, inode;
    bool regular;  /* a folder, or a regular file given by its name: no pipe, not standard input */
    uint64_t size; /* of all, or 0 if unknown */
};

/* Opens no file. `list` starts zeroed, and needs file_list_free even if this fails. */
bool file_list_make(struct file_list *list, const char *path, struct error *err);
void file_list_free(struct file_list *list);

/* Whether a file of this name counts in a folder. */
static inline bool is_listed_name(const char *name)
{
    return name[0] != '.' && name[0] != '_';
}

enum { OWN_LINE_BITS = 40 };

static inline uint64_t line_of_file(size_t file, uint64_t own)
{
    return (uint64_t)file << OWN_LINE_BITS | own;
}

static inline size_t file_of_line(uint64_t line)
{
    return (size_t)(line >> OWN_LINE_BITS);
}

static inline uint64_t own_line(uint64_t line)
{
    return line & (line_of_file(1, 0) - 1);
}

/* Who starts in the middle of a file counts its lines from here, until it is known where that is.
 */
#define UNSETTLED_LINE ((uint64_t)1 << (OWN_LINE_BITS - 1))

/* `first` is the own line that UNSETTLED_LINE has proved to be. Other lines stay as they are. */
static inline uint64_t settle_line(uint64_t line, uint64_t first)
{
    return line & UNSETTLED_LINE ? line - UNSETTLED_LINE + first : line;
}

/* For a message: "line 7", and in a folder "line 7 of FILE". For a lone file, `folder` is NULL. */
struct line_name {
    char text[sizeof(struct shown) + 32];
};
struct line_name show_line(const struct file_list *folder, uint64_t line);

#endif
