#include "base/allowance.h"

#include "base/shrink.h"

enum {
    CROWD_MEMORY = 16 << 20,
    CLAIMED_ROWS = 64, /* at a time */
    FIRST_TERM = 4,
};

void allowance_init(struct allowance *allowance, struct relay *relay)
{
    *allowance = (struct allowance){
        .relay = relay, .size = SHRUNK(CROWD_MEMORY), .called = PTHREAD_COND_INITIALIZER};
}

bool lease_begin(struct lease *lease)
{
    struct allowance *allowance = lease->allowance;
    pthread_mutex_lock(&allowance->relay->lock);
    /* One who joins the last thread would overdraw beside it. */
    bool rests = lease->must_rest;
    while (!allowance->over && allowance->working > 0 &&
           (rests || allowance->claimed > allowance->size)) {
        allowance->resting++;
        for (uint64_t calls = allowance->calls; calls == allowance->calls;)
            pthread_cond_wait(&allowance->called, &allowance->relay->lock);
        allowance->resting--;
        rests = false;
    }
    bool works = !allowance->over;
    allowance->working += works;
    lease->must_rest = false;
    pthread_mutex_unlock(&allowance->relay->lock);
    return works;
}

bool lease_lasts(struct lease *lease, size_t rows)
{
    struct allowance *allowance = lease->allowance;
    pthread_mutex_lock(&allowance->relay->lock);
    lease->must_rest = lease->overdrawn && allowance->working > 1;
    /* A new lease must find its place in the tables again, so each lasts twice as long. */
    bool renews = !lease->must_rest && allowance->resting > 0 && rows <= lease->rows / 8 &&
                  ++lease->tasks >= SHRUNK(FIRST_TERM) + lease->term;
    if (renews)
        lease->term += lease->tasks;
    allowance->working -= lease->must_rest;
    pthread_mutex_unlock(&allowance->relay->lock);
    return !lease->must_rest && !renews;
}

void lease_end(struct lease *lease, bool no_task_left)
{
    struct allowance *allowance = lease->allowance;
    pthread_mutex_lock(&allowance->relay->lock);
    allowance->claimed -= lease->bytes;
    allowance->over |= no_task_left;
    if (!lease->must_rest) {
        allowance->working--;
        allowance->calls++;
        pthread_cond_broadcast(&allowance->called);
    }
    pthread_cond_broadcast(&allowance->relay->moved);
    pthread_mutex_unlock(&allowance->relay->lock);
    lease->bytes = lease->rows = lease->tasks = 0;
    lease->overdrawn = false;
}

static bool lease_grow(struct lease *lease, size_t rows, size_t bytes)
{
    struct allowance *allowance = lease->allowance;
    struct relay *relay = allowance->relay;
    struct error *err = lease->output->err;
    if (err->kind != ERROR_NONE)
        return false;
    pthread_mutex_lock(&relay->lock);
    while (allowance->claimed + bytes > allowance->size && lease->output->ticket != relay->turn &&
           !relay_failed(relay))
        pthread_cond_wait(&relay->moved, &relay->lock);
    allowance->claimed += bytes;
    lease->overdrawn |= allowance->claimed > allowance->size;
    pthread_mutex_unlock(&relay->lock);
    lease->bytes += bytes;
    lease->rows += rows;
    /* The relay has the error to report. This one only stops the thread. */
    if (relay_failed(relay))
        err->kind = ERROR_QUIET;
    return err->kind == ERROR_NONE;
}

bool claim_more(struct claim *claim, size_t row_cost)
{
    size_t rows = SHRUNK(CLAIMED_ROWS);
    if (claim->lease && !lease_grow(claim->lease, rows, rows * row_cost))
        return false;
    claim->rows = claim->lease ? claim->rows + rows : SIZE_MAX;
    return true;
}
