/* The bytes of a file or pipe, inflated if they are gzip. The first stage of a source. */
#ifndef TPJOIN_CSV_INFILE_H
#define TPJOIN_CSV_INFILE_H

#include "base/error.h"

#include <stdatomic.h>

/* Counts the lines that end within some bytes, as these are read. */
struct line_count {
    uint64_t bytes_left, lines;
    bool after_return;
};

struct infile {
    struct shown label;
    atomic_uint_fast64_t consumed; /* another thread may watch it */
    int fd;
    bool owns_fd, is_fifo, begun, ended;
    char magic[2];
    struct text unread;    /* the part of `magic` that is yet to be passed on */
    struct gunzip *gunzip; /* NULL unless it is gzip */
    struct line_count range;
};

/* `file` starts zeroed, must not move, and needs infile_close even if this fails. */
bool infile_open(struct infile *file, const char *path, struct error *err);
void infile_close(struct infile *file);

/* For a regular file that is not gzip: reads on from `begin`, and counts the lines up to `end`. */
bool infile_seek(struct infile *file, uint64_t begin, uint64_t end, struct error *err);

/* Up to `size` bytes; *got is 0 only at the end. A failure comes after all the bytes before it. */
bool infile_read(struct infile *file, char *to, size_t size, size_t *got, struct error *err);

#endif
