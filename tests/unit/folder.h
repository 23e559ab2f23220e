/* A scratch folder to work in, as a fixture, and the files in it. */
#ifndef TPJOIN_TESTS_FOLDER_H
#define TPJOIN_TESTS_FOLDER_H

#include "unit.h"

#include <dirent.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static char folder[4096];

static inline void enter_folder(void)
{
    const char *base = getenv("TMPDIR");
    (void)snprintf(folder, sizeof folder, "%s/tpjoin-unit-XXXXXX", base ? base : "/tmp");
    ck_assert(mkdtemp(folder) && chdir(folder) == 0);
    umask(022);
}

static inline int remove_entry(const char *path, const struct stat *status, int type,
                               struct FTW *place)
{
    (void)status, (void)type, (void)place;
    return remove(path);
}

static inline void remove_folder(void)
{
    ck_assert_int_eq(nftw(folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS), 0);
}

static inline void put_file(const char *path, const char *content)
{
    FILE *file = fopen(path, "w");
    ck_assert(file && fputs(content, file) >= 0 && fclose(file) == 0);
}

/* It lasts until the next call. */
static inline struct text content_of(const char *path)
{
    static char content[4 << 20];
    FILE *file = fopen(path, "r");
    ck_assert_msg(file, "no file %s", path);
    size_t len = fread(content, 1, sizeof content, file);
    ck_assert_int_eq(fclose(file), 0);
    return (struct text){content, len};
}

static inline struct stat status_of(const char *path)
{
    struct stat status;
    ck_assert_int_eq(lstat(path, &status), 0);
    return status;
}

static inline int count_entries(void)
{
    DIR *listing = opendir(".");
    int count = -2;
    while (listing && readdir(listing))
        count++;
    ck_assert(listing && closedir(listing) == 0);
    return count;
}

#endif
