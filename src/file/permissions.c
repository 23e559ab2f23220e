/* Only root may give a file away, and others may give it only to a group of their own. Where the
 * owner or the group changes, people move from one entry of the access list to another, so each
 * entry keeps only the rights that all who may now fall under it had before:
 *
 *   rw-rw----  becomes  rw-------   the new group had no rights
 *   rw-rw-r--  becomes  rw-r--r--   it had those of everyone
 *   rw----r--  becomes  rw-------   the old group was shut out, and now counts as everyone
 *
 * The set-id bits were granted to the old content and go with it, as when a user writes to a file.
 */
#include "file/permissions.h"

#include <endian.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/posix_acl.h>
#include <sys/xattr.h>
#include <unistd.h>

#define LIST_NAME "system.posix_acl_access"

enum {
    ALL_RIGHTS = ACL_READ | ACL_WRITE | ACL_EXECUTE,
    GROUP_SHIFT = 3,
    OWNER_SHIFT = 6,
    PLAIN_COUNT = 3,
};

static void add_entry(struct permissions *permissions, uint16_t tag, mode_t rights)
{
    permissions->list.entries[permissions->count++] = (struct posix_acl_xattr_entry){
        .e_tag = htole16(tag), .e_perm = htole16((uint16_t)(rights & ALL_RIGHTS))};
}

bool permissions_read(struct permissions *out, const char *path, const struct stat *status)
{
    out->owner = status->st_uid;
    out->group = status->st_gid;
    out->our_rights = 0;
    for (int right = X_OK; right <= R_OK; right <<= 1)
        if (faccessat(AT_FDCWD, path, right, AT_EACCESS) == 0)
            out->our_rights |= (unsigned)right;

    ssize_t size = getxattr(path, LIST_NAME, &out->list, XATTR_SIZE_MAX);
    if (size > (ssize_t)sizeof out->list.header) {
        out->count = ((size_t)size - sizeof out->list.header) / sizeof out->list.entries[0];
        return true;
    }
    out->count = 0;
    add_entry(out, ACL_USER_OBJ, status->st_mode >> OWNER_SHIFT);
    add_entry(out, ACL_GROUP_OBJ, status->st_mode >> GROUP_SHIFT);
    add_entry(out, ACL_OTHER, status->st_mode);
    return size >= 0 || errno == ENODATA || errno == ENOTSUP;
}

/* The rights that all entries with one of these tags have. A tag is one bit. */
static unsigned common_rights(const struct permissions *permissions, unsigned tags)
{
    unsigned rights = ALL_RIGHTS;
    for (size_t i = 0; i < permissions->count; i++)
        if (le16toh(permissions->list.entries[i].e_tag) & tags)
            rights &= le16toh(permissions->list.entries[i].e_perm);
    return rights;
}

static void limit(struct permissions *permissions, unsigned tags, unsigned rights)
{
    for (size_t i = 0; i < permissions->count; i++)
        if (le16toh(permissions->list.entries[i].e_tag) & tags)
            permissions->list.entries[i].e_perm &= htole16((uint16_t)rights);
}

/* The mask stays, because Linux ignores a list whose mask is empty, and with it what it denies. */
static void narrow(struct permissions *permissions, const struct stat *now)
{
    if (now->st_gid != permissions->group) {
        unsigned of_old_group = common_rights(permissions, ACL_GROUP_OBJ | ACL_MASK);
        limit(permissions, ACL_GROUP_OBJ, common_rights(permissions, ACL_GROUP | ACL_OTHER));
        limit(permissions, ACL_OTHER, of_old_group);
    }
    if (now->st_uid != permissions->owner) {
        limit(permissions, ACL_USER | ACL_GROUP_OBJ | ACL_GROUP | ACL_OTHER,
              common_rights(permissions, ACL_USER_OBJ));
        /* The owner, who is now we, always has the first entry. */
        permissions->list.entries[0].e_perm = htole16((uint16_t)permissions->our_rights);
    }
}

/* FAT has no modes, and a container may have no number for a user in the list. The file then stays
 * as private as it can be. */
static bool cannot_be_had(void)
{
    return errno == EPERM || errno == ENOTSUP || errno == EINVAL || errno == ENOSYS;
}

/* Setting a list sets the mode too. A list that came from the folder's default has no effect while
 * the file is private, and must be gone before the mode brings it to life. */
static bool grant(const struct permissions *permissions, int fd)
{
    if (permissions->count > PLAIN_COUNT) {
        size_t size = sizeof permissions->list.header +
                      permissions->count * sizeof permissions->list.entries[0];
        return fsetxattr(fd, LIST_NAME, &permissions->list, size, 0) == 0;
    }
    if (fgetxattr(fd, LIST_NAME, NULL, 0) >= 0 ? fremovexattr(fd, LIST_NAME) != 0
                                               : errno != ENODATA && errno != ENOTSUP)
        return false;
    return fchmod(fd, common_rights(permissions, ACL_USER_OBJ) << OWNER_SHIFT |
                          common_rights(permissions, ACL_GROUP_OBJ) << GROUP_SHIFT |
                          common_rights(permissions, ACL_OTHER)) == 0;
}

bool permissions_withdraw(int fd)
{
    return fchmod(fd, PRIVATE_MODE) == 0 || cannot_be_had();
}

bool permissions_apply(struct permissions *permissions, int fd)
{
    if (!permissions_withdraw(fd))
        return false;
    /* Some file systems report success and change nothing, so only fstat is believed. */
    (void)!fchown(fd, (uid_t)-1, permissions->group);
    (void)!fchown(fd, permissions->owner, (gid_t)-1);
    struct stat now;
    if (fstat(fd, &now) != 0)
        return false;
    narrow(permissions, &now);
    return grant(permissions, fd) || cannot_be_had();
}
