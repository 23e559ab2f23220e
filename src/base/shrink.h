/* Lets the tests shrink every buffer and threshold, so that a few rows reach the paths that real
 * sizes keep for large inputs: TPJOIN_SHRINK=READ_TO_SCAN=100,MAX_FAN_IN=2.
 *
 * Each size stays a constant of the file that explains it, and is read there as SHRUNK(NAME). The
 * tests read the lists below, so a size that is added to one is exercised from then on. */
#ifndef TPJOIN_BASE_SHRINK_H
#define TPJOIN_BASE_SHRINK_H

#include "base/error.h"

/* X(NAME, its least value). None of these may change a byte of a result. */
#define SIZES_OF_NO_EFFECT(X)                                                                      \
    /* csv */                                                                                      \
    X(GZIP_INPUT_SIZE, 1)                                                                          \
    X(ICONV_INPUT_SIZE, 1)                                                                         \
    X(SMALL_SAMPLE_SIZE, 1)                                                                        \
    X(HELD_SIZE_KEPT, 0)                                                                           \
    X(FIRST_LOOK, 1)                                                                               \
    X(BATCH_TEXT_SIZE, 1)                                                                          \
    X(BATCH_RECORDS, 1)                                                                            \
    X(BATCH_CELLS, 1)                                                                              \
    /* sniff */                                                                                    \
    X(ONE_THREAD_SAMPLE, 0)                                                                        \
    /* lineage */                                                                                  \
    X(FEW_VARIABLES, 0)                                                                            \
    /* sort */                                                                                     \
    X(MAX_RUN_ROWS, 1)                                                                             \
    X(REST_MARGIN, 0)                                                                              \
    X(ANNEX_SIZE, 0)                                                                               \
    X(INDEX_BLOCK_BITS, 0)                                                                         \
    X(MARK_STRIDE, 1)                                                                              \
    X(RANGE_SIZE, 1)                                                                               \
    X(FEW_RANGES, 1)                                                                               \
    X(MAX_RANGES, 1)                                                                               \
    X(PIECE_SIZE, 1)                                                                               \
    X(MIN_SEGMENT, 128)                                                                            \
    X(MAX_KEY_WORDS, 1)                                                                            \
    X(CACHED_RANGE, 0)                                                                             \
    X(COMPARED_ROWS, 1)                                                                            \
    X(INSERTED_WORDS, 1)                                                                           \
    X(RADIX_BITS, 1)                                                                               \
    X(CACHED_ROWS, 0)                                                                              \
    X(SHARED_ROWS, 0)                                                                              \
    X(POOL_SIZE, 0)                                                                                \
    X(RUN_WRITE_SIZE, 1)                                                                           \
    X(MAX_FAN_IN, 2)                                                                               \
    X(FENCE_STRIDE, 1)                                                                             \
    X(MAX_FENCES, 2)                                                                               \
    X(READ_TO_PROBE, 1)                                                                            \
    X(READ_TO_SCAN, 1)                                                                             \
    /* join */                                                                                     \
    X(MAX_TASK_ROWS, 1)                                                                            \
    X(SLICE_ROWS, 1)                                                                               \
    X(SLICE_YIELD, 0)                                                                              \
    X(FIRST_OCCURRENCE_SLOTS, 0)                                                                   \
    X(TASK_SIZE, 1)                                                                                \
    X(MAX_FLUSH_SIZE, 1)                                                                           \
    X(RELAY_PLACES, 1)                                                                             \
    X(CROWD_MEMORY, 0)                                                                             \
    X(CLAIMED_ROWS, 1)                                                                             \
    X(FIRST_TERM, 0)                                                                               \
    X(SEARCH_SHARE, 0)                                                                             \
    X(SEARCH_COST, 0)                                                                              \
    X(ENTRY_COST, 0)                                                                               \
    X(MIN_SLAB_ROWS, 1)                                                                            \
    X(SLAB_YIELD, 0)                                                                               \
    X(ORDERED_ROWS, 0)                                                                             \
    X(LEAF_ROWS, 1)                                                                                \
    X(MAX_ROWS_FOUND, 0)                                                                           \
    /* summary */                                                                                  \
    X(RECENT_ROWS, 1)                                                                              \
    X(PARCEL_SIZE, 1)                                                                              \
    X(COLLECTED_SIZE, 0)                                                                           \
    X(CENSUS_MEMORY, 0)                                                                            \
    /* shuffle */                                                                                  \
    X(CUT_WINDOW_SIZE, 2)                                                                          \
    X(CHUNK_SIZE, 1)                                                                               \
    /* output and run */                                                                           \
    X(SINK_FLUSH_SIZE, 1)                                                                          \
    X(GZIP_BLOCK_SIZE, 1)                                                                          \
    X(GZIP_BLOCKS, 1)                                                                              \
    X(OUTPUT_WRITE_SIZE, 1)                                                                        \
    X(WRITE_BACK_SIZE, 1)                                                                          \
    X(FINDINGS_FLUSH_SIZE, 1)                                                                      \
    X(ONE_THREAD_BYTES, 0)                                                                         \
    X(ONE_THREAD_ROWS, 0)

/* These choose among exact ways to a probability, whose last bits differ. */
#define SIZES_THAT_ROUND(X)                                                                        \
    X(MANY_LINEAGES, 0)                                                                            \
    X(LINEAGES_A_CHANGE, 0)                                                                        \
    X(MANY_ROWS, 0)                                                                                \
    X(BLOCK_ROWS, 1)                                                                               \
    X(REPEATED_ROWS, 0)                                                                            \
    X(MAX_PAIRS, 0)                                                                                \
    X(EASY_REPEATS, 0)                                                                             \
    X(LARGE_GATE, 0)                                                                               \
    X(LARGE_PRODUCT, 0)                                                                            \
    X(LARGE_POLL, 0)                                                                               \
    X(NARROW, 1)                                                                                   \
    X(QUICK_STEPS, 0)                                                                              \
    X(QUICK_STEPS_A_WIRE, 0)

/* This changes the guesses, unless an input's first rows are typical of it. */
#define SIZES_THAT_GUESS(X) X(SAMPLE_SIZE, 256)

#define SHRINKABLE_SIZES(X) SIZES_OF_NO_EFFECT(X) SIZES_THAT_ROUND(X) SIZES_THAT_GUESS(X)

#define SIZE_CAP(name, least) size_t name;
extern struct size_caps {
    SHRINKABLE_SIZES(SIZE_CAP)
} size_caps;

#define SHRUNK(name) (size_caps.name < (size_t)(name) ? size_caps.name : (size_t)(name))

/* Takes NAME=VALUE,... or NULL. Call it before any work: threads read the caps without a lock. */
bool shrink_sizes(const char *settings, struct error *err);

#endif
