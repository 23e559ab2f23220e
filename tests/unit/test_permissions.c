/* Replacing a file lets no one gain access. The kernel is asked, in the name of each user. */
#include "folder.h"

#include "file/permissions.h"
#include "file/tempfile.h"

#include <endian.h>
#include <fcntl.h>
#include <grp.h>
#include <linux/posix_acl.h>
#include <sys/xattr.h>

#define ACCESS_LIST "system.posix_acl_access"
#define DEFAULT_LIST "system.posix_acl_default"

enum { ROOT = 0, WRITER = 60001, OWNER, LISTED, ANYONE };
enum { WRITERS = 60101, TEAM, GUESTS, NO_GROUP };
enum { GROUP_SETS = 8, PEOPLE = 3 * GROUP_SETS + 1 };

static struct error err;

/* `groups` has a bit for each of WRITERS, TEAM and GUESTS. */
static void become(uid_t user, unsigned groups)
{
    gid_t list[3];
    size_t count = 0;
    for (unsigned i = 0; i < COUNT_OF(list); i++)
        if (groups >> i & 1)
            list[count++] = WRITERS + i;
    if (seteuid(ROOT) != 0 || setgroups(count, list) != 0 ||
        setegid(count ? list[0] : NO_GROUP) != 0 || seteuid(user) != 0)
        ck_abort_msg("cannot become user %u", user);
}

static int rights_of(uid_t user, unsigned groups, const char *path)
{
    int rights = 0;
    become(user, groups);
    for (int right = X_OK; right <= R_OK; right <<= 1)
        rights |= faccessat(AT_FDCWD, path, right, AT_EACCESS) == 0 ? right : 0;
    become(ROOT, 0);
    return rights;
}

static void put_owned(const char *path, uid_t owner, gid_t group, mode_t mode)
{
    (void)unlink(path);
    put_file(path, "old");
    ck_assert(chown(path, owner, group) == 0 && chmod(path, mode) == 0);
}

/* Six octal digits: the owner, LISTED, the group, GUESTS, the mask and all others. */
static bool set_list(const char *path, const char *name, unsigned digits)
{
    static const uint16_t tags[] = {ACL_USER_OBJ, ACL_USER, ACL_GROUP_OBJ,
                                    ACL_GROUP,    ACL_MASK, ACL_OTHER};
    struct {
        struct posix_acl_xattr_header header;
        struct posix_acl_xattr_entry entries[COUNT_OF(tags)];
    } list = {.header = {htole32(POSIX_ACL_XATTR_VERSION)}};
    for (size_t i = COUNT_OF(tags); i-- > 0; digits >>= 3)
        list.entries[i] = (struct posix_acl_xattr_entry){
            htole16(tags[i]), htole16(digits & 7), htole32(tags[i] == ACL_USER ? LISTED : GUESTS)};
    return setxattr(path, name, &list, sizeof list, 0) == 0;
}

static void enter_open_folder(void)
{
    enter_folder();
    ck_assert_int_eq(chmod(".", 0777), 0);
}

static const struct writing {
    uid_t owner, writer;
    unsigned groups; /* the writer's */
    bool keeps_all;
} writings[] = {{WRITER, WRITER, 1, false},
                {OWNER, WRITER, 3, false},
                {OWNER, WRITER, 1, false},
                {WRITER, WRITER, 3, true},
                {OWNER, ROOT, 0, true}};

/* Makes "new" after the pattern of "old". */
static void copy_and_compare(struct writing how, unsigned label)
{
    static struct permissions permissions;
    struct stat old = status_of("old");
    (void)unlink("new");
    become(how.writer, how.groups);
    int fd = open("new", O_CREAT | O_WRONLY, PRIVATE_MODE);
    ck_assert(permissions_read(&permissions, "old", &old) && permissions_apply(&permissions, fd));
    ck_assert_int_eq(close(fd), 0);
    for (unsigned i = 0; i < PEOPLE; i++) {
        uid_t user = i + 1 < PEOPLE ? OWNER + i / GROUP_SETS : WRITER;
        unsigned groups = user == WRITER ? how.groups : i % GROUP_SETS;
        int before = rights_of(user, groups, "old");
        int after = rights_of(user, groups, "new");
        if (after & ~before || (after != before && (how.keeps_all || user == how.writer)))
            ck_abort_msg("%o: user %u in groups %u had %d, has %d", label, user, groups, before,
                         after);
    }
}

START_TEST(no_one_gains_under_any_mode)
{
    for (mode_t mode = 0; mode <= ACCESSPERMS; mode++) {
        put_owned("old", writings[_i].owner, TEAM, mode);
        copy_and_compare(writings[_i], mode);
    }
}

/* The lists are a spread of all that there are, and the folder would give everyone everything. */
START_TEST(no_one_gains_under_an_access_list)
{
    ck_assert(set_list(".", DEFAULT_LIST, 0777777));
    for (unsigned digits = 0; digits <= 0777777; digits += 331) {
        put_owned("old", writings[_i].owner, TEAM, 0);
        ck_assert(set_list("old", ACCESS_LIST, digits));
        copy_and_compare(writings[_i], digits);
    }
}

static void publish(struct tempfile *temp)
{
    ck_assert_msg(temp && write(tempfile_fd(temp), "new", 3) == 3 && tempfile_publish(temp, &err),
                  "%s", err.message);
    tempfile_close(temp);
}

static mode_t mode_of(const char *path)
{
    return status_of(path).st_mode & ALLPERMS;
}

START_TEST(a_group_that_cannot_be_kept_takes_its_rights_along)
{
    static const mode_t modes[][2] = {{0660, 0600}, {0664, 0644}, {0644, 0644}, {0604, 0600}};
    for (size_t i = 0; i < COUNT_OF(modes); i++) {
        put_owned("out", WRITER, TEAM, modes[i][0]);
        become(WRITER, 1);
        publish(tempfile_open("out", (enum tempfile_kind)_i, &err));
        become(ROOT, 0);
        ck_assert_uint_eq(mode_of("out"), modes[i][1]);
    }
}

START_TEST(a_team_keeps_its_file)
{
    put_owned("out", OWNER, TEAM, 0664);
    become(WRITER, 3);
    publish(tempfile_open("out", TEMPFILE_NAMELESS, &err));
    become(ROOT, 0);
    ck_assert(mode_of("out") == 0664 && status_of("out").st_gid == TEAM);
}

START_TEST(the_default_list_is_for_new_files_only)
{
    put_owned("out", OWNER, TEAM, 0660);
    ck_assert(set_list(".", DEFAULT_LIST, 0666660));
    publish(tempfile_open("out", (enum tempfile_kind)_i, &err));
    publish(tempfile_open("new", (enum tempfile_kind)_i, &err));
    ck_assert_int_eq(rights_of(LISTED, 0, "out"), 0);
    ck_assert_int_eq(rights_of(LISTED, 0, "new"), R_OK | W_OK);
}

START_TEST(a_stranger_gets_nothing_by_putting_a_file_in_the_way)
{
    umask(077);
    struct tempfile *temp = tempfile_open("out", (enum tempfile_kind)_i, &err);
    put_owned("out", ANYONE, TEAM, 0666);
    publish(temp);
    assert_text(content_of("out"), "new");
    ck_assert_int_eq(rights_of(ANYONE, 2, "out"), 0);
}

START_TEST(a_replacement_is_private_until_complete_and_has_no_set_id_bits)
{
    put_owned("out", geteuid(), getegid(), 06775);
    struct tempfile *temp = tempfile_open("out", (enum tempfile_kind)_i, &err);
    struct stat status;
    ck_assert(temp && fstat(tempfile_fd(temp), &status) == 0);
    ck_assert_uint_eq(status.st_mode & ALLPERMS, 0600);
    publish(temp);
    ck_assert_uint_eq(mode_of("out"), 0775);
}

START_TEST(the_permissions_at_the_end_count)
{
    struct tempfile *temp = tempfile_open("out", (enum tempfile_kind)_i, &err);
    put_owned("out", geteuid(), getegid(), 0640);
    publish(temp);
    ck_assert_uint_eq(mode_of("out"), 0640);

    temp = tempfile_open("out", (enum tempfile_kind)_i, &err);
    ck_assert_int_eq(chmod("out", 0604), 0);
    publish(temp);
    ck_assert_uint_eq(mode_of("out"), 0604);

    temp = tempfile_open("out", (enum tempfile_kind)_i, &err);
    ck_assert_int_eq(unlink("out"), 0);
    publish(temp);
    ck_assert_uint_eq(mode_of("out"), 0604);

    temp = tempfile_open("out", (enum tempfile_kind)_i, &err);
    ck_assert(temp && chmod("out", 0400) == 0 && !tempfile_publish(temp, &err));
    tempfile_close(temp);
    assert_contains(err.message, "read-only");
    assert_text(content_of("out"), "new");
    ck_assert_int_eq(count_entries(), 1);
}

/* What the tests may do here: give a file away, as root may, and set access lists. */
static void probe(bool *has_users, bool *has_lists)
{
    const char *base = getenv("TMPDIR");
    char path[sizeof folder];
    (void)snprintf(path, sizeof path, "%s/tpjoin-unit-XXXXXX", base ? base : "/tmp");
    int fd = mkstemp(path);
    *has_users = geteuid() == ROOT && fchown(fd, OWNER, TEAM) == 0;
    *has_lists = *has_users && set_list(path, ACCESS_LIST, 0666660);
    (void)close(fd);
    (void)unlink(path);
    if (!*has_lists)
        printf("skipped: the tests that need %s\n", *has_users ? "access lists" : "root");
}

void unit_add_tests(TCase *tests)
{
    enum { KINDS = TEMPFILE_NAMED + 1 };
    bool has_users = false;
    bool has_lists = false;
    probe(&has_users, &has_lists);
    tcase_add_checked_fixture(tests, enter_open_folder, remove_folder);
    tcase_add_loop_test(tests, a_replacement_is_private_until_complete_and_has_no_set_id_bits, 0,
                        KINDS);
    tcase_add_loop_test(tests, the_permissions_at_the_end_count, 0, KINDS);
    if (has_users) {
        tcase_add_loop_test(tests, no_one_gains_under_any_mode, 0, COUNT_OF(writings));
        tcase_add_loop_test(tests, a_group_that_cannot_be_kept_takes_its_rights_along, 0, KINDS);
        tcase_add_test(tests, a_team_keeps_its_file);
        tcase_add_loop_test(tests, a_stranger_gets_nothing_by_putting_a_file_in_the_way, 0, KINDS);
    }
    if (has_lists) {
        tcase_add_loop_test(tests, no_one_gains_under_an_access_list, 0, COUNT_OF(writings));
        tcase_add_loop_test(tests, the_default_list_is_for_new_files_only, 0, KINDS);
    }
}
