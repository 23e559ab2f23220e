/* How a row's operands are laid out: a slot of 16 bytes for each, then the long texts.
 *
 * A text's slot holds its first eight bytes and its length, which settle most comparisons without
 * a look elsewhere. Offsets count from the first slot, so that the whole may be moved. */
#ifndef TPJOIN_THETA_OPERAND_H
#define TPJOIN_THETA_OPERAND_H

#include "theta/expr.h"

enum { OPERAND_SIZE = 16, OPERAND_HEAD = 8 };

#define OPERAND_NULL UINT32_MAX

struct text_slot {
    char head[OPERAND_HEAD]; /* filled up with zeros */
    uint32_t len;            /* or OPERAND_NULL */
    uint32_t offset;         /* of the whole text, which is the head if it fits there */
};

_Static_assert(sizeof(struct text_slot) == OPERAND_SIZE && sizeof(decimal) == OPERAND_SIZE,
               "each kind of value fills a slot");

static inline struct text_slot operand_slot(const char *operands, size_t at)
{
    struct text_slot slot;
    memcpy(&slot, operands + at, sizeof slot);
    return slot;
}

static inline struct text operand_text(const char *operands, size_t at)
{
    struct text_slot slot = operand_slot(operands, at);
    return slot.len == OPERAND_NULL ? TEXT_NULL : (struct text){operands + slot.offset, slot.len};
}

static inline decimal operand_number(const char *operands, size_t at)
{
    decimal number;
    memcpy(&number, operands + at, sizeof number);
    return number;
}

static inline enum truth operand_truth(const char *operands, size_t at)
{
    return (enum truth)operands[at];
}

static inline union value operand_value(const char *operands, size_t at, enum type type)
{
    if (type == TYPE_TEXT)
        return (union value){.text = operand_text(operands, at)};
    if (type == TYPE_NUMBER)
        return (union value){.number = operand_number(operands, at)};
    return (union value){.truth = operand_truth(operands, at)};
}

/* A comparison of two text operands. */
static inline enum truth compare_operands(const char *const operands[SIDES],
                                          const struct expr *node)
{
    const struct expr *left = expr_arg(node, 0);
    const struct expr *right = expr_arg(node, 1);
    struct text_slot a = operand_slot(operands[left->side], left->index);
    struct text_slot b = operand_slot(operands[right->side], right->index);
    if (a.len == OPERAND_NULL || b.len == OPERAND_NULL)
        return TRUTH_NULL;
    uint64_t a_head = __builtin_bswap64(load_word(a.head));
    uint64_t b_head = __builtin_bswap64(load_word(b.head));
    if (a_head != b_head)
        return truth_of_order(node, (a_head > b_head) - (a_head < b_head));
    if (a.len <= OPERAND_HEAD || b.len <= OPERAND_HEAD)
        return truth_of_order(node, (a.len > b.len) - (a.len < b.len));
    int order = text_compare(operand_text(operands[left->side], left->index),
                             operand_text(operands[right->side], right->index));
    return truth_of_order(node, (order > 0) - (order < 0));
}

/* Text that would lie beyond the reach of an offset fails the buffer. */
static inline void operand_store_text(struct buffer *operands, size_t at, struct text text)
{
    struct text_slot slot = {.len = text.ptr ? (uint32_t)text.len : OPERAND_NULL,
                             .offset = (uint32_t)at};
    uint64_t mask = text.len < OPERAND_HEAD ? ((uint64_t)1 << 8 * text.len) - 1 : UINT64_MAX;
    if (text.ptr)
        store_word(slot.head, load_word(text.ptr) & mask);
    if (text.ptr && text.len > OPERAND_HEAD) {
        slot.offset = (uint32_t)operands->len;
        if (operands->len + text.len < OPERAND_NULL)
            buffer_append(operands, text);
        else
            operands->failed = true;
    }
    memcpy(operands->data + at, &slot, sizeof slot);
}

/* Fills the slot at `at` of a buffer that holds all the slots already. */
static inline void operand_store(struct buffer *operands, size_t at, enum type type,
                                 union value value)
{
    if (type == TYPE_TEXT)
        operand_store_text(operands, at, value.text);
    else if (type == TYPE_NUMBER)
        memcpy(operands->data + at, &value.number, OPERAND_SIZE);
    else
        memset(operands->data + at, (int)value.truth, OPERAND_SIZE);
}

#endif
