/* A file of a shuffle: its data, a trailer, and a seal. It appears whole or not at all, and the
 * seal shows if it has been cut since, or belongs to another job or under another name.
 *
 * Numbers and structs are stored as they lie in memory. The files last for one job, and the seal
 * tells another version or byte order too. */
#ifndef TPJOIN_SHUFFLE_SEALED_H
#define TPJOIN_SHUFFLE_SEALED_H

#include "file/outfile.h"

#include <limits.h>

/* Where such a file is, and what it must be. */
struct sealed_name {
    char path[PATH_MAX];
    uint64_t identity;
};

bool sealed_name_make(struct sealed_name *out, const char *folder, const char *name,
                      uint64_t signature, struct error *err);

/* Ends and commits a file that has `data_size` bytes so far. Empties the trailer. */
bool sealed_commit(struct outfile *file, const struct sealed_name *name, uint64_t data_size,
                   struct buffer *trailer, struct error *err);

/* All of a file without data. */
bool sealed_write(const struct sealed_name *name, struct buffer *trailer, struct error *err);

struct sealed_file {
    struct shown label;
    int fd;
    uint64_t data_size, trailer_size, trailer_crc;
};

/* A file that is missing or not whole is an ERROR_INPUT, and any other failure is not. sealed_close
 * must follow, even after a failure. */
bool sealed_open(struct sealed_file *file, const struct sealed_name *name, struct error *err);
void sealed_close(struct sealed_file *file);

/* Nothing vouches for these bytes: the caller must check them. */
bool sealed_read(const struct sealed_file *file, char *to, size_t size, uint64_t offset,
                 struct error *err);

/* Replaces `out` by the trailer of the file, which it checks. Fails as sealed_open does. */
bool sealed_read_trailer(const struct sealed_name *name, struct buffer *out, struct error *err);

/* Sets the error for a file whose bytes prove wrong, and is false. */
bool fail_damaged(const char *label, struct error *err);

uint32_t crc_of(struct text bytes);

#endif
