/* Whole numbers in files (LEB128): seven bits a byte, low bits first; the high bit says that more
 * follow. */
#pragma once

#include "base/buffer.h"

static inline void put_varint(buffer *out, uint64_t value) {
    uint8_t spelt[10];
    size_t size = 0;
    for (; value > 0x7F; value >>= 7)
        spelt[size++] = (uint8_t)(value | 0x80);
    spelt[size++] = (uint8_t)value;
    buffer_add(out, spelt, size);
}

/* Advances `in`. False if it ends too soon. */
static inline bool take_varint(bytes *in, uint64_t *value) {
    *value = 0;
    for (int shift = 0; shift < 64 && in->size; shift += 7) {
        uint8_t byte = *in->data++;
        in->size--;
        *value |= (uint64_t)(byte & 0x7F) << shift;
        if (byte < 0x80)
            return true;
    }
    return false;
}
