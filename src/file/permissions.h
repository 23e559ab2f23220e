/* Who may use a file, carried over to the file that replaces it. Failures leave errno. */
#ifndef TPJOIN_FILE_PERMISSIONS_H
#define TPJOIN_FILE_PERMISSIONS_H

#include "base/text.h"

#include <linux/limits.h>
#include <linux/posix_acl_xattr.h>
#include <sys/stat.h>

enum { PRIVATE_MODE = S_IRUSR | S_IWUSR };

struct permissions {
    uid_t owner;
    gid_t group;
    unsigned our_rights; /* R_OK, W_OK and X_OK */
    size_t count;
    /* The access list as the kernel spells it. A plain mode makes a list of three entries. */
    struct {
        struct posix_acl_xattr_header header;
        struct posix_acl_xattr_entry entries[XATTR_SIZE_MAX / sizeof(struct posix_acl_xattr_entry)];
    } list;
};

/* `status` is that of `path`. */
bool permissions_read(struct permissions *out, const char *path, const struct stat *status);
/* Gives a file of ours as much of them as can be had without anyone gaining access, even for a
 * moment. It may narrow `permissions`. */
bool permissions_apply(struct permissions *permissions, int fd);
/* Shuts out everyone but the owner. */
bool permissions_withdraw(int fd);

#endif
