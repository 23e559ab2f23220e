/* Goes through an input's files, with one open at a time, and gives their records in batches. */
#ifndef TPJOIN_INPUT_READER_H
#define TPJOIN_INPUT_READER_H

#include "input/piece.h"

struct reader {
    const struct file_list *files;
    struct input_layout *layout;
    struct notices notices;
    struct warnings of_sources;

    struct share share; /* all of the input, unless it is restricted */
    struct share_outcome outcome;

    size_t at; /* the file that is open, or else the next */
    struct open_file file;
    struct scanner *scanner;
    struct piece piece;
    uint64_t bytes_before;
};

/* Opens the first file, and reads nothing. The reader starts zeroed, must not move, and needs
 * reader_close even if this fails. The layout has its options and warnings. */
bool reader_open(struct reader *reader, const struct file_list *files, struct input_layout *layout,
                 struct error *err);
void reader_close(struct reader *reader);

/* Moves on to the lead, and gives the layout its label and sample. */
bool reader_sample_lead(struct reader *reader, struct error *err);

/* Once the layout is settled, and as often as is wanted: starts anew, to read only that share. */
void reader_restrict(struct reader *reader, const struct share *share);

/* After the share's last batch, or a failure. */
struct share_outcome reader_outcome(struct reader *reader);

/* Once the layout is settled: as scanner_take. */
bool reader_take(struct reader *reader, struct csv_batch *batch, struct error *err);

/* The bytes of its files that have been read. */
uint64_t reader_consumed(const struct reader *reader);

#endif
