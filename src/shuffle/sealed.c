#include "shuffle/sealed.h"

#include "base/hash.h"
#include "base/io.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

struct seal {
    uint64_t identity, data_size, trailer_size, trailer_crc;
};

uint32_t crc_of(struct text bytes)
{
    return (uint32_t)crc32_z(0, (const Bytef *)bytes.ptr, bytes.len);
}

bool sealed_name_make(struct sealed_name *out, const char *folder, const char *name,
                      uint64_t signature, struct error *err)
{
    out->identity = hash_mix(signature ^ hash_mix(crc_of(text_of(name))));
    int len = snprintf(out->path, sizeof out->path, "%s/%s", folder, name);
    return (len >= 0 && len < PATH_MAX) ||
           fail_system(err, "%s: the name is too long; give --shuffle a shorter one",
                       show(text_of(folder)).text);
}

bool sealed_commit(struct outfile *file, const struct sealed_name *name, uint64_t data_size,
                   struct buffer *trailer, struct error *err)
{
    struct seal seal = {name->identity, data_size, trailer->len, crc_of(buffer_text(trailer))};
    buffer_append(trailer, BYTES_OF(seal));
    return outfile_drain(file, trailer, err) && outfile_commit(file, err);
}

bool sealed_write(const struct sealed_name *name, struct buffer *trailer, struct error *err)
{
    struct outfile *file = outfile_open(name->path, err);
    bool written = file && sealed_commit(file, name, 0, trailer, err);
    outfile_close(file);
    return written;
}

bool fail_damaged(const char *label, struct error *err)
{
    return fail(err, "%s: is cut or damaged; remove it, and run the steps that the plan then lists",
                label);
}

bool sealed_read(const struct sealed_file *file, char *to, size_t size, uint64_t offset,
                 struct error *err)
{
    return io_read_at(file->fd, to, size, offset) ||
           fail_errno(err, "%s: cannot read", file->label.text);
}

bool sealed_open(struct sealed_file *file, const struct sealed_name *name, struct error *err)
{
    *file = (struct sealed_file){.label = show(text_of(name->path))};
    file->fd = io_open(name->path, O_RDONLY);
    struct stat status;
    if (file->fd < 0 && errno == ENOENT)
        return fail(err, "%s: is missing; run --step=plan:N, and the steps that it lists",
                    file->label.text);
    if (file->fd < 0 || fstat(file->fd, &status) != 0)
        return fail_errno(err, "%s: cannot open", file->label.text);
    struct seal seal;
    if ((uint64_t)status.st_size < sizeof seal)
        return fail_damaged(file->label.text, err);
    uint64_t size = (uint64_t)status.st_size - sizeof seal;
    if (!sealed_read(file, (char *)&seal, sizeof seal, size, err))
        return false;
    file->data_size = seal.data_size;
    file->trailer_size = seal.trailer_size;
    file->trailer_crc = seal.trailer_crc;
    return (seal.identity == name->identity && seal.data_size <= size &&
            seal.trailer_size == size - seal.data_size) ||
           fail_damaged(file->label.text, err);
}

void sealed_close(struct sealed_file *file)
{
    if (file->fd >= 0)
        (void)close(file->fd); /* nothing was written, so nothing can be lost */
    file->fd = -1;
}

static bool read_trailer(const struct sealed_file *file, struct buffer *out, struct error *err)
{
    buffer_clear(out);
    char *to = buffer_reserve(out, file->trailer_size);
    if (!to)
        return fail_memory(err);
    if (!sealed_read(file, to, file->trailer_size, file->data_size, err))
        return false;
    buffer_end_at(out, to + file->trailer_size);
    return crc_of(buffer_text(out)) == file->trailer_crc || fail_damaged(file->label.text, err);
}

bool sealed_read_trailer(const struct sealed_name *name, struct buffer *out, struct error *err)
{
    struct sealed_file file;
    bool read = sealed_open(&file, name, err) && read_trailer(&file, out, err);
    sealed_close(&file);
    return read;
}
