/* Any bytes as an input, through sniffing to decoded rows. The first byte chooses the options.
 *
 * Whatever is guessed must be consistent: the facts are the columns without a role, a good row has
 * a sound interval and probability, and a refusal is a printable message. And the guess must be
 * stable: naming the detected delimiter changes nothing. */
#include "base/hash.h"
#include "base/io.h"
#include "input/input.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#define require(condition) ((condition) ? (void)0 : abort())

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static const struct text NULLS[] = {{"NA", 2}};

static const struct input_options CHOICES[] = {
    {0},
    {.no_trim = true, .nulls = {NULLS, 1}},
    {.start = "2", .end = "3"},
    {.no_header = true, .start = "2", .end = "3", .prob = "4"},
    {.no_header = true, .period = "1", .id = "2"},
    {.start = "in", .prob = "none", .ends = ENDS_CLOSED},
    {.duration = "len", .id = "none"},
    {.duration = "5", .option_prefix = "--r-"},
    {.start = "day+in", .end = "day+out"},
    {.no_header = true, .start = "2+3", .duration = "4[ms]", .zone = "+01:00"},
    {.time_format = "excel", .ends = ENDS_CLOSED, .step = "1d"},
    {.time_format = "unix-ms", .duration = "3[s]"},
    {.time_format = "number", .start = "1[h]", .end = "2[ms]"},
    {.duration = "1d"},
    {.no_header = true, .start = "1", .duration = "2"},
    {.no_header = true, .start = "2", .end = "3", .ends = ENDS_CLOSED},
};

struct outcome {
    char delimiter;  /* 0 if sniffing failed */
    uint64_t digest; /* of the schema and the rows */
};

static void check_message(void *context, const char *message)
{
    (void)context;
    require(*message);
    for (; *message; message++)
        require((unsigned char)*message >= ' ');
}

static void digest(struct outcome *outcome, uint64_t value)
{
    outcome->digest = hash_mix(outcome->digest ^ value) + 1;
}

static void check_layout(const struct input_layout *layout, struct outcome *outcome)
{
    const struct schema *schema = &layout->schema;
    require(schema->fact_count < schema->width && schema->width - schema->fact_count <= 6);
    require(layout->lineage_column == NO_COLUMN || layout->lineage_column < schema->width);
    require(layout->id_column == NO_COLUMN || layout->id_column < schema->width);
    for (size_t i = 0; i < schema->fact_count; i++) {
        size_t column = schema->facts[i];
        require(column < schema->width && column != layout->lineage_column);
        require(i == 0 || schema->facts[i - 1] < column);
        digest(outcome, hash_padded(schema->names[column]));
    }
}

static void check_record(const struct input *input, const struct csv_batch *batch,
                         const struct csv_record *record, struct outcome *outcome)
{
    struct input_row row;
    struct error err;
    digest(outcome, record->line);
    if (!input_decode(input, batch, record, &row, &err)) {
        require(err.kind == ERROR_INPUT);
        check_message(NULL, err.message);
        digest(outcome, line_kind_of(input_layout(input), batch, record, &(uint64_t){0}));
        return;
    }
    require(line_kind_of(input_layout(input), batch, record, &(uint64_t){0}) == LINE_ROW ||
            row.interval.kinds == 0); /* a row with a time is never taken for another line */
    size_t width = input_layout(input)->schema.width;
    struct chance again;
    require(record->count >= width && row.interval.ts <= row.interval.te);
    require(chance_parse(row.chance_text, row.chance_mark, &again) && again.p == row.chance.p);
    for (size_t column = 0; column < record->count; column++) {
        require(column < width || row.cells[column].len == 0); /* no value is dropped */
        digest(outcome, hash_padded(row.cells[column]));
    }
}

static struct outcome read_input(const struct input_options *options)
{
    const struct warnings warnings = {check_message, NULL};
    struct outcome outcome = {0};
    struct error err;
    struct input *input = input_open(options, &warnings, &err);
    require(input);
    if (input_sniff_alone(input, &err)) {
        struct buffer explanation = {0};
        struct csv_batch batch = {0};
        outcome.delimiter = input_layout(input)->dialect.delimiter;
        check_layout(input_layout(input), &outcome);
        input_explain(input, &explanation);
        while (input_take(input, &batch, &err) && batch.count > 0) {
            scanner_finish(&batch);
            for (size_t i = 0; i < batch.count; i++)
                check_record(input, &batch, &batch.records[i], &outcome);
        }
        csv_batch_free(&batch);
        buffer_free(&explanation);
    } else {
        check_message(NULL, err.message);
        require(strstr(err.message, options->path) || options->duration);
    }
    input_close(input);
    return outcome;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size == 0)
        return 0;
    char path[32];
    int fd = memfd_create("input", 0);
    require(fd >= 0 && io_write(fd, (struct text){(const char *)data + 1, size - 1}));
    require(snprintf(path, sizeof path, "/proc/self/fd/%d", fd) > 0);
    struct input_options options = CHOICES[data[0] % COUNT_OF(CHOICES)];
    options.path = path;
    struct outcome detected = read_input(&options);
    options.delimiter = detected.delimiter;
    if (detected.delimiter)
        require(read_input(&options).digest == detected.digest);
    close(fd);
    return 0;
}
