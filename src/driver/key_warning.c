#include "driver/key_warning.h"

static void skip_null_keys(struct cursor *cursor)
{
    while (cursor->row && row_has(cursor->row, ROW_NULL_KEY))
        cursor_next(cursor);
}

static bool share_a_key(struct cursor cursors[SIDES])
{
    for (;;) {
        for (size_t side = 0; side < SIDES; side++)
            skip_null_keys(&cursors[side]);
        if (!cursors[SIDE_R].row || !cursors[SIDE_S].row)
            return false;
        int order = text_compare(row_key(cursors[SIDE_R].row), row_key(cursors[SIDE_S].row));
        if (order == 0)
            return true;
        cursor_next(&cursors[order < 0 ? SIDE_R : SIDE_S]);
    }
}

static bool holds_key(struct cursor *cursor, struct text key)
{
    cursor_seek(cursor, cursor_find_key(cursor, key));
    while (cursor->row && text_compare(row_key(cursor->row), key) < 0)
        cursor_next(cursor);
    return cursor->row && text_equal(row_key(cursor->row), key);
}

/* Whether this shard has all of that side's rows with the key. */
static bool has_all_rows(const struct plan *plan, enum side side, struct text key)
{
    const struct job *job = plan->job;
    if (!plan->shard_by_row)
        return shard_has(job->shard, hash_padded(key));
    return job->shard.count <= 1 || !job->operation->kinds[side] ||
           operation_has_two_passes(job->operation);
}

/* The samples' keys include those of rows that shaping drops for their times or p. */
static bool was_shaped_away(const struct plan *plan, const struct near_pair *pair,
                            struct cursor cursors[SIDES])
{
    for (enum side side = SIDE_R; side < SIDES; side++)
        if (options_shape(&plan->job->inputs[side]) && has_all_rows(plan, side, pair->keys[side]) &&
            !holds_key(&cursors[side], pair->keys[side]))
            return true;
    return false;
}

static const struct near_pair *find_near_miss(const struct plan *plan, struct cursor cursors[SIDES])
{
    for (size_t i = 0; i < plan->near_keys.count; i++) {
        const struct near_pair *pair = &plan->near_keys.pairs[i];
        enum side other = other_side(pair->side);
        struct text key = pair->keys[pair->side];
        if (has_all_rows(plan, other, key) && !holds_key(&cursors[other], key) &&
            !was_shaped_away(plan, pair, cursors))
            return pair;
    }
    return NULL;
}

static void describe_near_miss(const struct plan *plan, const struct near_pair *pair,
                               struct buffer *out)
{
    near_pair_show(pair, &plan->run, out);
    const char *given = theta_using_count(plan->theta) ? "-k" : "those equalities";
    if (!operation_is_join(plan->job->operation))
        given = "--set, with -j anti or -j semi";
    struct buffer condition = {0};
    near_pair_advise(pair, &plan->run, &condition);
    buffer_printf(out, ", which almost match; if they are one key, give --on=%s in place of %s",
                  shell_word("%.*s", TEXT_ARGS(buffer_text(&condition))).text, given);
    if (memmem(buffer_text(&condition).ptr, condition.len, "num(", strlen("num(")))
        buffer_printf(out, ", where num() needs a number or NULL in every row");
    out->failed |= condition.failed;
    buffer_free(&condition);
}

static void describe_first_keys(const struct plan *plan, struct cursor cursors[SIDES],
                                struct buffer *out)
{
    for (size_t side = 0; side < SIDES; side++) {
        cursor_seek(&cursors[side], cursors[side].table->span.begin);
        skip_null_keys(&cursors[side]);
        buffer_printf(out, "%s%s has ", side ? " and " : "", plan->schemas[side].label);
        if (cursors[side].row)
            theta_show_key(plan->theta, row_key(cursors[side].row), out);
        else
            buffer_printf(out, "only NULL");
    }
    buffer_printf(out, "; compare with fold(), lower(), trim() or num() in --on if they are "
                       "spelled differently");
}

bool warn_of_keys(const struct plan *plan, struct sorter *const sorters[SIDES],
                  const struct load_result loads[SIDES], struct error *err)
{
    struct cursor cursors[SIDES];
    /* A shard has too few of the keys to tell, and whole rows may well all differ. */
    bool disjoint = plan->job->shard.count <= 1 && operation_is_join(plan->job->operation);
    for (size_t side = 0; side < SIDES; side++) {
        const struct input_counts *counts = &loads[side].counts;
        const struct table *table = sorter_table(sorters[side]);
        cursor_init(&cursors[side], table, READ_TO_SCAN, err);
        cursor_seek(&cursors[side], table->span.begin);
        disjoint &= input_counts_kept(counts) > 0;
    }
    disjoint = disjoint && !share_a_key(cursors);
    const struct near_pair *miss = find_near_miss(plan, cursors);
    struct buffer words = {0};
    if (miss)
        describe_near_miss(plan, miss, &words);
    else if (disjoint)
        describe_first_keys(plan, cursors, &words);
    if (words.failed)
        fail_memory(err);
    if (words.len > 0 && err->kind == ERROR_NONE)
        warn(&plan->job->warnings, "%s: %.*s (--no-key-warning silences this)",
             disjoint ? "no key occurs in both inputs" : "a key has no partner",
             TEXT_ARGS(buffer_text(&words)));
    for (size_t side = 0; side < SIDES; side++)
        cursor_free(&cursors[side]);
    buffer_free(&words);
    return err->kind == ERROR_NONE;
}
