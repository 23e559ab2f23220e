/* Limits from the kernel: resource limits, the affinity mask and cgroups of both versions.
 *
 * A cgroup is bound by all its ancestors, so each is read, up to the root. That also covers a
 * container that is told its group's path on the host but sees that group mounted as the root. */
#include "cli/machine.h"

#include "base/io.h"

#include <fcntl.h>
#include <limits.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

#define NO_LIMIT UINT64_MAX

enum { MOST_DEFAULT_THREADS = 8, SMALL_FILE = 8192 };
#define MOST_DEFAULT_BUFFER_SIZE ((uint64_t)2 << 30)

/* The start of folder/name as a string, which is empty if the file cannot be read. */
static void read_small_file(const char *folder, const char *name, char text[static SMALL_FILE])
{
    char path[PATH_MAX];
    int len = snprintf(path, sizeof path, "%s/%s", folder, name);
    int fd = len > 0 && len < PATH_MAX ? open(path, O_RDONLY | O_CLOEXEC) : -1;
    size_t used = 0;
    bool ok = fd >= 0;
    for (size_t got = 1; ok && got > 0 && used < SMALL_FILE - 1; used += got)
        ok = io_read(fd, text + used, SMALL_FILE - 1 - used, &got);
    if (fd >= 0 && close(fd) != 0)
        ok = false;
    text[ok ? used : 0] = '\0';
}

/* The number that starts the text. The kernel spells no limit as "max" or as -1. */
static uint64_t limit_in(const char *text)
{
    return ascii_is_digit(text[0]) ? strtoull(text, NULL, 10) : NO_LIMIT;
}

static uint64_t limit_in_file(const char *folder, const char *name)
{
    char text[SMALL_FILE];
    read_small_file(folder, name, text);
    return limit_in(text);
}

static uint64_t memory_of_group(const char *folder, bool version_2)
{
    if (!version_2)
        return limit_in_file(folder, "memory.limit_in_bytes");
    return smaller(limit_in_file(folder, "memory.max"), limit_in_file(folder, "memory.high"));
}

static uint64_t processors_of_group(const char *folder, bool version_2)
{
    char text[SMALL_FILE];
    read_small_file(folder, version_2 ? "cpu.max" : "cpu.cfs_quota_us", text);
    uint64_t quota = limit_in(text);
    if (quota == NO_LIMIT)
        return NO_LIMIT;
    const char *space = strchr(text, ' ');
    uint64_t period = space ? limit_in(space + 1) : limit_in_file(folder, "cpu.cfs_period_us");
    return period == 0 || period == NO_LIMIT ? NO_LIMIT : quota / period + (quota % period != 0);
}

struct controller {
    const char *name;
    uint64_t (*limit_of_group)(const char *folder, bool version_2);
};

static uint64_t limit_of_ancestry(const char *root, struct controller controller, bool version_2,
                                  const char *group)
{
    char folder[PATH_MAX];
    int len = snprintf(folder, sizeof folder, "%s/sys/fs/cgroup/%s%s", root,
                       version_2 ? "" : controller.name, strcmp(group, "/") == 0 ? "" : group);
    if (len < 0 || len >= PATH_MAX)
        return NO_LIMIT;
    char *below_mount = folder + len - (strcmp(group, "/") == 0 ? 0 : strlen(group));
    uint64_t limit = controller.limit_of_group(folder, version_2);
    for (char *slash = NULL; (slash = strrchr(below_mount, '/'));) {
        *slash = '\0';
        limit = smaller(limit, controller.limit_of_group(folder, version_2));
    }
    return limit;
}

static bool list_has(char *list, const char *word)
{
    while (list)
        if (strcmp(strsep(&list, ","), word) == 0)
            return true;
    return false;
}

/* A line of /proc/self/cgroup is NUMBER:CONTROLLERS:GROUP, and names no controller in version 2. */
static uint64_t cgroup_limit(const char *root, struct controller controller)
{
    char text[SMALL_FILE];
    read_small_file(root, "proc/self/cgroup", text);
    uint64_t limit = NO_LIMIT;
    for (char *lines = text; lines;) {
        char *group = strsep(&lines, "\n");
        strsep(&group, ":");
        char *controllers = strsep(&group, ":");
        if (!group)
            continue;
        bool version_2 = controllers[0] == '\0';
        if (version_2 || list_has(controllers, controller.name))
            limit = smaller(limit, limit_of_ancestry(root, controller, version_2, group));
    }
    return limit;
}

static uint64_t resource_limit(unsigned resource)
{
    struct rlimit limit;
    bool limited = getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
    return limited ? limit.rlim_cur : NO_LIMIT;
}

uint64_t machine_memory(const char *root)
{
    long pages = sysconf(_SC_PHYS_PAGES);
    uint64_t memory = pages > 0 ? (uint64_t)pages * (uint64_t)getpagesize() : NO_LIMIT;
    memory = smaller(memory, smaller(resource_limit(RLIMIT_AS), resource_limit(RLIMIT_DATA)));
    return smaller(memory, cgroup_limit(root, (struct controller){"memory", memory_of_group}));
}

unsigned machine_processors(const char *root)
{
    cpu_set_t allowed;
    long count = sched_getaffinity(0, sizeof allowed, &allowed) == 0
                     ? CPU_COUNT(&allowed)
                     : sysconf(_SC_NPROCESSORS_ONLN);
    uint64_t quota = cgroup_limit(root, (struct controller){"cpu", processors_of_group});
    return count > 1 && quota > 1 ? (unsigned)smaller((uint64_t)count, quota) : 1;
}

size_t machine_default_buffer_size(const char *root)
{
    uint64_t size = smaller(machine_memory(root) / 4, MOST_DEFAULT_BUFFER_SIZE);
    return larger(size, LEAST_BUFFER_SIZE);
}

unsigned machine_default_threads(const char *root)
{
    return (unsigned)smaller(machine_processors(root), MOST_DEFAULT_THREADS);
}

/* ru_maxrss comes second because it survives exec, and so may be the size of our parent. */
uint64_t machine_peak_memory(void)
{
    char text[SMALL_FILE];
    read_small_file("/proc/self", "status", text);
    const char *line = strstr(text, "\nVmHWM:");
    if (line)
        return strtoull(line + strlen("\nVmHWM:"), NULL, 10) * 1024;
    struct rusage usage;
    return getrusage(RUSAGE_SELF, &usage) == 0 ? (uint64_t)usage.ru_maxrss * 1024 : 0;
}
