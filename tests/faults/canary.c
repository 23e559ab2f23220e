/* Commits the fault that its argument names. scripts/test expects the sanitizer to catch it, which
 * shows that the variant is instrumented, that its sanitizer works on this kernel, and that what is
 * lent is poisoned afterwards (base/poison.h). */
#include "csv/scanner.h"
#include "sort/table.h"

#include <limits.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct shared {
    volatile int plain;
    atomic_int written; /* relaxed, so it orders the two writes in time but not for TSan */
};

static void *write_shared(void *argument)
{
    struct shared *shared = argument;
    shared->plain = 1;
    atomic_store_explicit(&shared->written, 1, memory_order_relaxed);
    return NULL;
}

static void race(void)
{
    struct shared shared = {0};
    pthread_t thread;
    if (pthread_create(&thread, NULL, write_shared, &shared) != 0)
        return;
    while (!atomic_load_explicit(&shared.written, memory_order_relaxed))
        usleep(1000);
    shared.plain = 2;
    pthread_join(thread, NULL);
}

static void overrun(size_t size)
{
    char *volatile block = malloc(size);
    if (block)
        ((volatile char *)block)[size] = 1;
    free(block);
}

/* Of many blocks, some are sure to leave no pointer behind on the stack. */
static void leak(void)
{
    for (int i = 0; i < 100; i++) {
        char *volatile block = malloc(1); /* NOLINT(clang-analyzer-deadcode.DeadStores) */
        (void)block;
    }
} /* NOLINT(clang-analyzer-unix.Malloc) */

static int stale_buffer(void)
{
    struct buffer buffer = {0};
    buffer_append(&buffer, TEXT("old"));
    struct text old = buffer_text(&buffer);
    buffer_clear(&buffer);
    buffer_append(&buffer, TEXT("new"));
    int first = (unsigned char)old.ptr[0];
    buffer_free(&buffer);
    return first;
}

static int stale_array(void)
{
    int *items = NULL;
    size_t capacity = 0;
    const int *old = ARRAY_RESERVE(items, capacity, 8) ? items : NULL;
    int first = old && ARRAY_RESERVE(items, capacity, 2) ? *old : 0;
    free(items);
    return first;
}

static int stale_cell(void)
{
    struct error err;
    struct csv_batch batch = {0};
    struct scanner *scanner = scanner_new_text(
        TEXT("a\nb\n"), true, "t", (struct dialect){.delimiter = ',', .trim = true}, &err);
    scanner_tune(scanner, SCAN_FASTEST, 2);
    struct text old = scanner_next(scanner, &batch, &err) ? batch.cells[0] : TEXT("");
    int first = scanner_next(scanner, &batch, &err) ? (unsigned char)old.ptr[0] : 0;
    csv_batch_free(&batch);
    scanner_free(scanner);
    return first;
}

/* In a table that has not even spilled. */
static int stale_row(bool kept)
{
    static char memory[sizeof(struct row) + PADDING];
    struct row *row = (struct row *)(void *)memory;
    row->size = sizeof *row;
    static char entries[PADDING]; /* both are the row's */
    struct table table = {
        .rows = index_for((uintptr_t)row, (uintptr_t)row), .span = {0, 2}, .count = 2};
    table.rows.entries = entries;
    struct cursor cursor;
    struct kept_row keeper = {0};
    cursor_init(&cursor, &table, READ_TO_SCAN, &(struct error){0});
    cursor_seek(&cursor, 0);
    const struct row *old = cursor.row;
    if (!old)
        abort();
    if (kept && keep_row(&keeper, old, table_lends_rows(&table)))
        old = keeper.row;
    cursor_next(&cursor);
    kept_row_clear(&keeper);
    int size = (int)old->size;
    buffer_free(&keeper.copy);
    cursor_free(&cursor);
    return size;
}

int main(int argc, char **argv)
{
    const char *fault = argc == 2 ? argv[1] : "";
    volatile int largest = INT_MAX;
    if (strcmp(fault, "race") == 0)
        race();
    else if (strcmp(fault, "overrun") == 0)
        overrun(strlen(fault));
    else if (strcmp(fault, "leak") == 0)
        leak();
    else if (strcmp(fault, "overflow") == 0)
        largest += argc;
    else if (strcmp(fault, "buffer") == 0)
        largest = stale_buffer();
    else if (strcmp(fault, "array") == 0)
        largest = stale_array();
    else if (strcmp(fault, "cell") == 0)
        largest = stale_cell();
    else if (strcmp(fault, "row") == 0 || strcmp(fault, "kept-row") == 0)
        largest = stale_row(*fault == 'k');
    return largest == 0;
}
