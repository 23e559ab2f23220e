#include "base/relay.h"

#include "base/shrink.h"

void relay_init(struct relay *relay, struct outlet outlet, struct error *err)
{
    *relay = (struct relay){.outlet = outlet,
                            .err = err,
                            .lock = PTHREAD_MUTEX_INITIALIZER,
                            .moved = PTHREAD_COND_INITIALIZER};
}

bool relay_end(struct relay *relay)
{
    for (size_t i = 0; i < RELAY_PLACES; i++)
        buffer_free(&relay->places[i].bytes);
    return !relay_failed(relay);
}

/* Takes the lock and waits until the ticket is at most `ahead` past the turn. False on failure. */
static bool lock_within(struct relay *relay, uint64_t ticket, uint64_t ahead)
{
    pthread_mutex_lock(&relay->lock);
    while (ticket > relay->turn + ahead && !relay_failed(relay))
        pthread_cond_wait(&relay->moved, &relay->lock);
    return !relay_failed(relay);
}

static void stop(struct relay *relay)
{
    atomic_store(&relay->failed, true);
    pthread_cond_broadcast(&relay->moved);
}

/* The caller has the turn and the lock. Others may park while the bytes are written. */
static bool deliver(struct relay *relay, struct buffer *bytes)
{
    if (bytes->len == 0)
        return true;
    pthread_mutex_unlock(&relay->lock);
    bool written = relay->outlet.write(relay->outlet.context, buffer_text(bytes), relay->err);
    pthread_mutex_lock(&relay->lock);
    buffer_clear(bytes);
    if (!written)
        stop(relay);
    return written;
}

/* Delivers the turn's last bytes, and those of the parked tasks that follow it. */
static void pass_turn(struct relay *relay, struct buffer *bytes)
{
    while (deliver(relay, bytes)) {
        relay->places[relay->turn % SHRUNK(RELAY_PLACES)].taken = false;
        size_t next = ++relay->turn % SHRUNK(RELAY_PLACES);
        pthread_cond_broadcast(&relay->moved);
        if (!relay->places[next].taken)
            break;
        bytes = &relay->places[next].bytes;
    }
}

static void park(struct relay *relay, size_t place, struct buffer *bytes)
{
    struct buffer spare = relay->places[place].bytes;
    relay->places[place].bytes = *bytes;
    relay->places[place].taken = true;
    *bytes = spare;
}

static void unlock_and_help(struct relay *relay)
{
    pthread_mutex_unlock(&relay->lock);
    if (relay->outlet.help)
        relay->outlet.help(relay->outlet.context);
}

void relay_finish(struct relay *relay, uint64_t ticket, struct buffer *bytes)
{
    if (lock_within(relay, ticket, SHRUNK(RELAY_PLACES) - 1)) {
        if (ticket == relay->turn)
            pass_turn(relay, bytes);
        else
            park(relay, ticket % SHRUNK(RELAY_PLACES), bytes);
    }
    unlock_and_help(relay);
    buffer_clear(bytes);
}

void relay_fail(struct relay *relay, uint64_t ticket, const struct error *err)
{
    if (lock_within(relay, ticket, 0)) {
        *relay->err = *err;
        stop(relay);
    }
    pthread_mutex_unlock(&relay->lock);
}

void task_output_flush(struct task_output *output)
{
    struct relay *relay = output->relay;
    output->flushed += output->bytes.len;
    if (output->err->kind == ERROR_NONE) {
        if (lock_within(relay, output->ticket, 0))
            deliver(relay, &output->bytes);
        pthread_mutex_unlock(&relay->lock);
    }
    buffer_clear(&output->bytes);
    /* The relay has the error to report. This one only stops the thread. */
    if (relay_failed(relay))
        output->err->kind = ERROR_QUIET;
}

uint64_t task_output_end(struct task_output *output)
{
    uint64_t size = output->flushed + output->bytes.len;
    output->flushed = 0;
    if (output->err->kind == ERROR_NONE)
        relay_finish(output->relay, output->ticket, &output->bytes);
    else
        relay_fail(output->relay, output->ticket, output->err);
    return size;
}
