#include "base/pages.h"

#include "base/poison.h"

#include <sys/mman.h>
#include <unistd.h>

enum { SMALL_START = 128 << 10, HUGE_PAGE = 2 << 20 };

static size_t mapped_size(size_t size)
{
    size_t page = (size_t)getpagesize();
    return (size + PADDING + page - 1) / page * page;
}

/* Huge pages fault in faster and spare the TLB in random access. The start goes without, so that a
 * small input stays small; the memory is placed so that a huge page begins right after it. */
bool pages_new(struct pages *pages, size_t size)
{
    size_t kept = mapped_size(size);
    size_t slack = size > HUGE_PAGE ? HUGE_PAGE : 0;
    char *data = mmap(NULL, kept + slack, PROT_READ | PROT_WRITE,
                      MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (data == MAP_FAILED)
        return false;
    if (slack) { /* a refusal of any of these does no harm */
        size_t lead = -((uintptr_t)data + SMALL_START) % HUGE_PAGE;
        if (lead)
            (void)munmap(data, lead);
        data += lead;
        (void)munmap(data + kept, slack - lead);
        (void)madvise(data + SMALL_START, kept - SMALL_START, MADV_HUGEPAGE);
    }
    *pages = (struct pages){data, size};
    return true;
}

void pages_shrink(struct pages *pages, size_t size)
{
    size_t kept = mapped_size(size);
    size_t whole = mapped_size(pages->size);
    if (pages->data && kept < whole && munmap(pages->data + kept, whole - kept) == 0)
        pages->size = size;
}

void pages_reuse(struct pages *pages)
{
    struct pages fresh;
    if (POISONING && pages_new(&fresh, pages->size)) {
        pages_free(pages);
        *pages = fresh;
    }
}

void pages_discard(struct pages *pages)
{
    (void)madvise(pages->data, mapped_size(pages->size), MADV_DONTNEED); /* else it just stays */
}

void pages_free(struct pages *pages)
{
    if (pages->data)
        (void)munmap(pages->data, mapped_size(pages->size));
    *pages = (struct pages){0};
}
