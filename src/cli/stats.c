/* The same figures twice: as lines for people, and as one JSON object for programs. */
#include "cli/stats.h"

#include "cli/machine.h"

#include <inttypes.h>

static double mebibytes(uint64_t bytes)
{
    return (double)bytes / (1 << 20);
}

/* --check counts the rows of all files as R's. */
static bool is_shaped(const struct job *job, const struct stats *stats, size_t side)
{
    const struct input_counts *input = &stats->inputs[side];
    return (side < job->input_count && options_shape(&job->inputs[side])) ||
           input->superseded + input->filtered + input->cut_away > 0;
}

static void write_text(const struct job *job, const struct stats *stats, double seconds,
                       struct buffer *out)
{
    for (size_t side = 0; side < SIDES && side < job->input_count; side++) {
        const struct input_counts *input = &stats->inputs[side];
        buffer_printf(out,
                      "rows of %c:     %" PRIu64 " (left out: %" PRIu64 " rejected, %" PRIu64
                      " of zero length, %" PRIu64 " with p = 0",
                      side == SIDE_R ? 'R' : 'S', input->rows, input->rejected, input->empty,
                      input->impossible);
        if (is_shaped(job, stats, side))
            buffer_printf(out,
                          ", %" PRIu64 " superseded, %" PRIu64 " filtered, %" PRIu64 " cut away",
                          input->superseded, input->filtered, input->cut_away);
        buffer_printf(out, ")\n");
    }
    const struct window_counts *windows = &stats->windows;
    buffer_printf(out, "runs:          %" PRIu64 "\n", stats->runs);
    buffer_printf(out, "merge passes:  %" PRIu64 "\n", stats->merge_passes);
    buffer_printf(out, "bytes spilled: %" PRIu64 "\n", stats->bytes_spilled);
    buffer_printf(out,
                  "windows:       %" PRIu64 " overlapping, %" PRIu64 " unmatched, %" PRIu64
                  " negating, %" PRIu64 " merged\n",
                  windows->overlapping, windows->unmatched, windows->negating, windows->merged);
    buffer_printf(out, "rows written:  %" PRIu64 "\n", windows->written);
    buffer_printf(out, "seconds:       %.3f read, %.3f sort, %.3f join, %.3f total\n",
                  stats->seconds[STAGE_READ], stats->seconds[STAGE_SORT],
                  stats->seconds[STAGE_JOIN], seconds);
    buffer_printf(out, "threads:       %u\n", stats->threads);
    buffer_printf(out, "peak memory:   %.1f MiB (-S is %.1f MiB)\n",
                  mebibytes(machine_peak_memory()), mebibytes(job->memory));
    buffer_printf(out, "serial:        %.3f s (%.0f%% of the run)\n", stats->serial,
                  seconds > 0 ? 100 * stats->serial / seconds : 0);
}

static void write_json(const struct job *job, const struct stats *stats, double seconds,
                       struct buffer *out)
{
    buffer_append_char(out, '{');
    for (size_t side = 0; side < SIDES; side++) {
        const struct input_counts *input = &stats->inputs[side];
        buffer_printf(out,
                      "\"%c\":{\"rows\":%" PRIu64 ",\"rejected\":%" PRIu64
                      ",\"zero_length\":%" PRIu64 ",\"zero_p\":%" PRIu64,
                      side == SIDE_R ? 'r' : 's', input->rows, input->rejected, input->empty,
                      input->impossible);
        if (is_shaped(job, stats, side))
            buffer_printf(
                out, ",\"superseded\":%" PRIu64 ",\"filtered\":%" PRIu64 ",\"cut_away\":%" PRIu64,
                input->superseded, input->filtered, input->cut_away);
        buffer_printf(out, "},");
    }
    const struct window_counts *windows = &stats->windows;
    buffer_printf(out, "\"runs\":%" PRIu64 ",\"merge_passes\":%" PRIu64 ",", stats->runs,
                  stats->merge_passes);
    buffer_printf(out, "\"bytes_spilled\":%" PRIu64 ",", stats->bytes_spilled);
    buffer_printf(out,
                  "\"windows\":{\"overlapping\":%" PRIu64 ",\"unmatched\":%" PRIu64
                  ",\"negating\":%" PRIu64 ",\"merged\":%" PRIu64 "},",
                  windows->overlapping, windows->unmatched, windows->negating, windows->merged);
    buffer_printf(out, "\"rows_written\":%" PRIu64 ",", windows->written);
    buffer_printf(out, "\"seconds\":{\"read\":%.6f,\"sort\":%.6f,\"join\":%.6f,\"total\":%.6f,",
                  stats->seconds[STAGE_READ], stats->seconds[STAGE_SORT],
                  stats->seconds[STAGE_JOIN], seconds);
    buffer_printf(out, "\"serial\":%.6f},", stats->serial);
    buffer_printf(out, "\"threads\":%u,\"buffer_bytes\":%zu,\"peak_memory_bytes\":%" PRIu64 "}\n",
                  stats->threads, job->memory, machine_peak_memory());
}

void stats_write(const struct job *job, const struct stats *stats, double seconds,
                 enum stats_format format, struct buffer *out)
{
    if (format == STATS_JSON)
        write_json(job, stats, seconds, out);
    else
        write_text(job, stats, seconds, out);
}
