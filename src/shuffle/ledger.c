#include "shuffle/ledger.h"

static size_t entries_size(const struct exchange *exchange)
{
    return (size_t)exchange->count * SIDES * sizeof(struct ledger_entry);
}

static bool name_ledger(const struct exchange *exchange, struct sealed_name *out, struct error *err)
{
    return sealed_name_make(out, exchange->folder, "audit", exchange->signature, err);
}

bool ledger_init(struct ledger *ledger, const struct exchange *exchange, struct error *err)
{
    *ledger = (struct ledger){.entries = allocate(entries_size(exchange), err)};
    return ledger->entries != NULL;
}

bool ledger_read(struct ledger *ledger, const struct exchange *exchange, struct error *err)
{
    struct sealed_name name;
    struct buffer bytes = {0};
    bool read = ledger_init(ledger, exchange, err) && name_ledger(exchange, &name, err) &&
                sealed_read_trailer(&name, &bytes, err);
    if (read) {
        struct text text = buffer_text(&bytes);
        TAKE_BYTES(&text, ledger->head);
        move_bytes(&text, (char *)ledger->entries, entries_size(exchange));
    }
    buffer_free(&bytes);
    return read;
}

bool ledger_write(const struct ledger *ledger, const struct exchange *exchange, struct error *err)
{
    struct sealed_name name;
    struct buffer bytes = {0};
    buffer_append(&bytes, BYTES_OF(ledger->head));
    buffer_append(&bytes, (struct text){(const char *)ledger->entries, entries_size(exchange)});
    bool written = name_ledger(exchange, &name, err) && sealed_write(&name, &bytes, err);
    buffer_free(&bytes);
    return written;
}
