#include "tool/log/table/labels.h"

#include "common/checksum.h"

#include <string.h>

/* Twice the labels, so that a search soon meets a free slot. */
enum { SLOTS = 2048 };

ih_labels *ih_labels_new(size_t rows, ih_pool *pool)
{
    ih_labels *self = IH_NEW(pool, ih_labels, 1);
    self->of_row = IH_NEW(pool, uint16_t, rows);
    self->slots = IH_NEW(pool, uint16_t, SLOTS);
    return self;
}

static bool are_same(ih_cell a, ih_cell b)
{
    return a.length == b.length && memcmp(a.text, b.text, a.length) == 0;
}

void ih_labels_put(ih_labels *self, size_t row, ih_label label, ih_pool *pool)
{
    const uint64_t sum = ih_checksum_add(IH_CHECKSUM_START, label.text.text, label.text.length);
    size_t slot = (sum ^ sum >> 32) % SLOTS;
    while (self->slots[slot] && !are_same(self->label[self->slots[slot] - 1].text, label.text))
        slot = (slot + 1) % SLOTS;
    if (!self->slots[slot] && self->count < IH_MOST_LABELS) {
        IH_GROW(pool, self->label, self->count);
        self->label[self->count++] = label;
        self->slots[slot] = (uint16_t)self->count;
    }
    self->too_many |= !self->slots[slot];
    self->of_row[row] = self->slots[slot] ? self->slots[slot] : 1;
}
