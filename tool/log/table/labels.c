#include "tool/log/table/labels.h"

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

/* FNV-1a */
static size_t hash_of(ih_cell text)
{
    uint32_t hash = 2166136261U;
    for (size_t i = 0; i < text.length; i++)
        hash = (hash ^ (unsigned char)text.text[i]) * 16777619U;
    return hash ^ hash >> 16;
}

static bool are_same(ih_cell a, ih_cell b)
{
    return a.length == b.length && memcmp(a.text, b.text, a.length) == 0;
}

void ih_labels_put(ih_labels *self, size_t row, ih_label label, ih_pool *pool)
{
    size_t slot = hash_of(label.text) % SLOTS;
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
